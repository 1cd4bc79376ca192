/** The one way in which Yosys reads a design, for synthesis and for the proof of what synthesis made. */
import type { RunPlan } from '../../backend.js';
import { verilogNames } from '../../design/design.js';

/** One word of a Yosys script. */
export function word(text: string): string {
  return `"${text}"`;
}

export function sourcePaths({ design }: RunPlan): string[] {
  return verilogNames(design).map((name) => `inputs/rtl/${name}`);
}

/** A user's RTL is read and checked once, by the `elaborate` stage. */
export function isElaborated({ config, design }: RunPlan): boolean {
  return config.rtl?.top === design.top;
}

/** Commands that leave the design's modules under its top, and the stages that they read. Library cells come before. */
export function readDesign(plan: RunPlan): { needs: string[]; commands: string[] } {
  const hierarchy = `hierarchy -check -top ${plan.design.top}`;
  if (isElaborated(plan)) {
    return { needs: ['rtl', 'elaborate'], commands: ['read_rtlil -nooverwrite inputs/elaborate/design.il', hierarchy] };
  }
  const reading = sourcePaths(plan).map((file) => `read_verilog -sv -defer ${word(file)}`);
  return { needs: ['rtl'], commands: [...reading, hierarchy] };
}

/** The rounds of `remap` depend on the netlist, so a dry run cannot write their scripts. */
export function isRemapped({ config, dryRun }: RunPlan): boolean {
  return config.synth.timingDriven !== false && !dryRun;
}

/** The stage whose `modules.v` goes to layout. */
export function mappedStage(plan: RunPlan): string {
  return isRemapped(plan) ? 'remap' : 'synth';
}
