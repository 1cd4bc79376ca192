// Plays the flow's power stimulus on a circuit in Icarus, and counts what each net does.
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { execa } from 'execa';

/** Inputs change this far into a cycle: after the clock has reached the registers, and well before its next edge. */
const INPUT_PHASE = 0.4;

/** The stimulus script as a test bench. Outputs are checked just before the next rising edge. */
function testBench(script, { n, k, llrBits, periodNs }) {
  const wait = (share) => `#${(share * periodNs).toFixed(4)};`;
  const statements = script
    .slice(0, script.indexOf('\nstop'))
    .split('\n')
    .map((line) => {
      const [command, name, value] = line.split(' ');
      if (line === 'clock 1') return `clk = 1; ${wait(INPUT_PHASE)}`;
      if (line === 'clock 0') return `${wait(0.5 - INPUT_PHASE)} clk = 0; ${wait(0.499)} `;
      if (command === 'set') return `${name} = 'h${value};`;
      if (command === 'expect') return `if (${name} !== 'h${value}) $fatal(1, "${name} is wrong at %0t", $time);`;
      return command === 'count' ? '$dumpvars(1, circuit);' : '';
    })
    .map((statement) => (statement.startsWith('clk = 1') ? `${wait(0.001)} ${statement}` : statement));
  return `module bench;
reg clk = 0, rst_n = 0, in_valid = 0;
reg [${n * llrBits - 1}:0] in_llr = 0;
wire out_valid;
wire [${k - 1}:0] out_data;
circuit circuit();
initial begin
$dumpfile("nets.vcd");
\`ifdef TIMED $sdf_annotate("circuit.sdf", circuit); \`endif
#10000;
${statements.join('\n')}
$finish;
end
endmodule`;
}

/** By net, its toggles and the share of the time for which it is 1. */
async function readActivity(file) {
  const byCode = new Map();
  const nets = new Map();
  let [start, now] = [undefined, 0];
  for await (const line of readline.createInterface({ input: fs.createReadStream(file) })) {
    if (line.startsWith('$var')) {
      const [, , , code, name] = line.split(' ');
      if (!byCode.has(code)) byCode.set(code, { toggles: 0, high: 0, value: undefined, since: 0 });
      nets.set(name, byCode.get(code));
    } else if (line[0] === '#') {
      now = Number(line.slice(1));
      start ??= now;
    } else if (line[0] === '0' || line[0] === '1') {
      const net = byCode.get(line.slice(1));
      if (!net || net.value === line[0]) continue;
      if (net.value !== undefined) net.toggles++;
      if (net.value === '1') net.high += now - net.since;
      [net.value, net.since] = [line[0], now];
    }
  }
  const duty = ({ high, value, since }) => (high + (value === '1' ? now - since : 0)) / (now - start);
  return new Map([...nets].map(([name, net]) => [name, { toggles: net.toggles, duty: duty(net) }]));
}

/** Fails if an output differs from the model's, or if Icarus has anything to say about the SDF. */
export async function simulate(dir, circuit, script, design, timed) {
  fs.writeFileSync(path.join(dir, 'circuit.sdf'), circuit.sdf);
  fs.writeFileSync(
    path.join(dir, 'bench.v'),
    `\`timescale 1ns/100fs\n${circuit.verilog}\n${testBench(script, design)}\n`,
  );
  await execa('iverilog', ['-g2009', ...(timed ? ['-gspecify', '-DTIMED'] : []), '-o', 'bench.vvp', 'bench.v'], {
    cwd: dir,
  });
  const { all } = await execa('vvp', ['-n', 'bench.vvp'], { cwd: dir, all: true });
  if (/SDF|FATAL/.test(all)) throw new Error(all);
  return readActivity(path.join(dir, 'nets.vcd'));
}
