/** A program that is not the pinned one is judged by a small job that asks of it what the flow will. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { capture, lastLines } from '../install/programs.js';
import { fileIdentity, readStamp, stampPath, tryWriteStamp } from '../install/stamp.js';
import type { Tool, ToolName } from './known-tools.js';

interface Trial {
  files: Record<string, string>;
  args: string[];
  /** What is wrong with a program that ended well, if anything. */
  fault(printed: string): string | undefined;
}

const TIMEOUT_MS = 120_000;
const DONE = 'opsc-flow: trial passed';

function unlessDone(printed: string): string | undefined {
  return printed.split('\n').includes(DONE) ? undefined : 'it stops before the end of a script';
}

const LIBERTY = `library (trial) {
${Object.entries({ BUF: 'A', INV: '!A', NAND: '!(A & B)' })
  .map(([name, logic]) => {
    const inputs = [...logic.replace(/\W/g, '')].map((pin) => `pin (${pin}) { direction : input; }`);
    return `cell (${name}) { area : 1; ${inputs.join(' ')} pin (Y) { direction : output; function : "${logic}"; } }`;
  })
  .join('\n')}
cell (DFF) { area : 4; ff (IQ, IQN) { clocked_on : "C"; next_state : "D"; }
  pin (C) { direction : input; } pin (D) { direction : input; } pin (Q) { direction : output; function : "IQ"; } }
cell (GATE) { area : 4; pin (C) { direction : input; } pin (E) { direction : input; } pin (G) { direction : output; } }
}
`;

const COUNTER = `module trial (input clk, input en, output reg [1:0] q);
  always @(posedge clk) if (en) q <= q + 2'd1;
endmodule
`;

const SYNTHESIS = `libcache -enable -all
read_liberty -overwrite -lib -ignore_miss_func trial.lib
read_verilog -sv -defer trial.v
synth -top trial -noabc -nofsm -nordff
clockgate -pos GATE E:C:G -min_net_size 1
rename -wire -suffix _reg t:$_*DFF*
dfflibmap -liberty trial.lib -dont_use GATE
abc -liberty trial.lib -dont_use GATE -script +strash;&get,-n;&nf;&put
select -assert-none t:$_*
log ${DONE}
`;

const LAYOUT = `import pya
pya.LayoutToNetlist, pya.LEFDEFReaderConfiguration, pya.ReportDatabase
pya.Region(pya.Box(0, 0, 9, 9)).width_check(10)
print("${DONE}")
`;

async function openRoadTrial(): Promise<Trial> {
  const { lackedCommands, openRoadProbe } = await import('../open/openroad/probe.js');
  const fault = (printed: string): string | undefined => {
    const lacked = lackedCommands(printed);
    return lacked === null ? unlessDone('') : lacked.length > 0 ? `it lacks ${lacked.join(', ')}` : undefined;
  };
  return { files: { 'trial.tcl': openRoadProbe() }, args: ['trial.tcl'], fault };
}

const TRIALS: Partial<Record<ToolName, () => Trial | Promise<Trial>>> = {
  yosys: () => ({
    files: { 'trial.lib': LIBERTY, 'trial.v': COUNTER, 'trial.ys': SYNTHESIS },
    args: ['trial.ys'],
    fault: unlessDone,
  }),
  openroad: openRoadTrial,
  verilator: () => ({
    files: { 'trial.v': COUNTER },
    args: ['--cc', '--no-timing', 'trial.v'],
    fault: () => undefined,
  }),
  klayout: () => ({ files: { 'trial.py': LAYOUT }, args: ['trial.py'], fault: unlessDone }),
};

/** Why the program cannot serve the flow, if it cannot. A pass is remembered while its file and the trial stay the same. */
export async function trialFault(tool: Tool): Promise<string | undefined> {
  const trial = await TRIALS[tool.name]?.();
  if (!trial) return undefined;
  const stamp = stampPath('trial', [fileIdentity(tool.location), trial.files, trial.args]);
  if (readStamp(stamp)) return undefined;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-flow-trial-'));
  try {
    for (const [name, text] of Object.entries(trial.files)) fs.writeFileSync(path.join(folder, name), text);
    const { file, args, env } = tool.command(...trial.args);
    const { ok, text } = await capture(file, args, TIMEOUT_MS, env, folder);
    const error = text.split('\n').find((line) => /\berror\b/i.test(line)) ?? lastLines(text, 1);
    const fault = ok ? trial.fault(text) : `a trial ends with "${error.trim()}"`;
    if (!fault) tryWriteStamp(stamp, true);
    return fault;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
