import type { RunPlan } from '../../backend.js';
import { profileOf } from '../../closure/profile.js';
import type { Stage } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { openRoadStage } from '../openroad/stage.js';
import { placerData, wantsPlacer } from './placer.js';
import { mayHaveOtherClocks } from './repair.js';

/** What one iteration of a patient placer may add to the wires, in row heights for each cell. */
const PATIENT_GROWTH = 0.063;

export function placeStage(plan: RunPlan, openroad: Tool): Stage {
  const { timingDriven, routabilityDriven } = plan.config.place;
  const { name, placesPatiently, overflow } = profileOf(plan);
  const patient = plan.config.place.patient ?? placesPatiently;
  const { repair, inputBuffers } = plan.config.timing;
  const { cells, routing } = plan.tech;
  const timed = timingDriven || repair === 'openroad' || mayHaveOtherClocks(plan);
  return openRoadStage(plan, openroad, {
    name: 'place',
    from: 'floorplan',
    procedures: ['fanout', ...(inputBuffers ? ['input-buffers'] : []), ...(timed ? ['resizer'] : [])],
    corners: timed || routabilityDriven ? 'slowest' : 'none',
    timed,
    data: {
      otherClocks: mayHaveOtherClocks(plan),
      inputBuffers: inputBuffers ?? 0,
      placer: wantsPlacer(plan) ? placerData(plan) : null,
      timingDriven,
      routabilityDriven,
      overflow: patient ? overflow.patient : overflow.hasty,
      isSmall: name === 'small',
      growth: patient ? PATIENT_GROWTH : null,
      batchRepair: repair === 'batch',
      pinLayers: routing.pinLayers,
      ties: [cells.tieHigh, cells.tieLow].map(({ cell, pin }) => `${cell}/${pin}`),
    },
    settings: {
      'place.timingDriven': timingDriven,
      'place.routabilityDriven': routabilityDriven,
      'place.patient': patient,
      'timing.closeAt': plan.config.timing.closeAt,
      'timing.repair': repair,
      ...(inputBuffers && { 'timing.inputBuffers': inputBuffers }),
    },
    cost: costOf(plan, { seconds: wantsPlacer(plan) ? 180 : 720, memoryMb: 7000, diskMb: 800 }),
  });
}
