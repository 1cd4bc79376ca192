import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { findPrograms } from '../../flow/install/programs.js';
import { firstFlavour, runScript } from './support.js';

export const hasIcarus = findPrograms('iverilog').length > 0;

const PORTS = ['clk', 'rst_n', 'in_valid', 'in_data', 'out_valid', 'out_data'];

/**
 * Plays a script on ring.v's ports in Icarus, with one time unit for each half cycle, and dumps the design to
 * `dir`/dump.vcd: all of it, or from the script's `count` on.
 */
export async function playInIcarus(dir, files, script, { depth = 0, fromCount = false } = {}) {
  const dump = `$dumpvars(${depth}, dut);`;
  const statements = [...script].map((line) => {
    const [command, first, second] = line.split(' ');
    if (command === 'clock') return `#1 clk = ${first};`;
    if (command === 'set') return `${first} <= 'h${second};`;
    if (command === 'stop') return '#1 clk = 1; #0 $finish;';
    return command === 'count' && fromCount ? dump : '';
  });
  fs.writeFileSync(
    path.join(dir, 'bench.v'),
    `module tb;
  reg clk = 0, rst_n, in_valid;
  reg [15:0] in_data;
  wire out_valid;
  wire [7:0] out_data;
  ring dut (${PORTS.map((port) => `.${port}(${port})`).join(', ')});
  initial begin
    $dumpfile("dump.vcd");
    ${fromCount ? '' : dump}
    ${statements.join('\n')}
  end
endmodule
`,
  );
  await execa('iverilog', ['-g2012', '-s', 'tb', '-o', 'bench', 'bench.v', ...files], { cwd: dir });
  await execa('vvp', ['bench'], { cwd: dir });
}

/** Yosys's reading of the same Liberty files, and the clock gate, whose state table Yosys does not read. */
export async function writeCellModels(dir, tech) {
  const { cell, clock, enable, output, tieLow } = tech.cells.clockGate;
  const used = new Set(fs.readFileSync(path.join(dir, 'netlist.v'), 'utf8').match(/(?<=^ {2})\w+(?= \S+ +\($)/gm));
  used.delete(cell);
  const reads = firstFlavour(tech).map((file) => `read_liberty -ignore_miss_func -ignore_miss_data_latch "${file}"`);
  await runScript(
    'yosys',
    dir,
    `${reads.join('\n')}\nselect ${[...used].join(' ')}\nwrite_verilog -selected cells.v\n`,
  );
  fs.appendFileSync(
    path.join(dir, 'cells.v'),
    `module ${cell} (input ${[clock, enable, ...tieLow].join(', ')}, output ${output});
  reg open;
  always @* if (!${clock}) open = ${[enable, ...tieLow].join(' | ')};
  assign ${output} = ${clock} & open;
endmodule
`,
  );
}
