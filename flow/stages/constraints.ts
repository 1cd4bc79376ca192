import type { RunPlan } from '../backend.js';
import { renderTemplate } from '../tools/templates.js';

/** What each output drives: about the input of a large buffer and a short wire. */
const OUTPUT_LOAD_PF = 0.003;

export function periodNs(plan: RunPlan): number {
  return Number((1e9 / plan.clockHz).toPrecision(9));
}

export function ioDelayNs(plan: RunPlan): number {
  return Number((periodNs(plan) * plan.config.timing.ioDelay).toPrecision(9));
}

/** Plain SDC in ns and pF, for either back end. Derates and the clock's latency at the ports are the back end's. */
export function renderConstraints(plan: RunPlan): string {
  const { design, tech, config } = plan;
  const data = {
    periodNs: periodNs(plan),
    ioDelayNs: ioDelayNs(plan),
    clockPort: design.clockPort,
    setupUncertaintyNs: tech.uncertainty.setupNs,
    holdUncertaintyNs: tech.uncertainty.holdNs,
    driver: tech.cells.driver,
    outputLoadPf: OUTPUT_LOAD_PF,
  };
  return renderTemplate('constraints.sdc', data, config.templates);
}
