import path from 'node:path';
import { expect, test } from 'vitest';
import { opscDesign } from '../../flow/design/opsc.js';
import { verifyStage } from '../../flow/stages/verify.js';
import { scratch } from '../support/cli.js';
import { configWith, contextIn } from './support.js';

async function verify(settings, change = () => {}) {
  const config = configWith(settings);
  const { design } = await opscDesign(config);
  change(design);
  const files = Object.entries(design.sources).map(([name, text]) => [path.join('inputs/rtl', name), text]);
  const stage = await verifyStage({ config, design });
  return stage.run(contextIn(scratch(Object.fromEntries(files), 'opsc $[test] ')));
}

/** Puts the decoder inside a module that spoils it: `data` and `valid` are its answer, `reset` its reset. */
function spoil(logic) {
  return (design) => {
    const { inBits, outBits } = design.stimulus;
    design.sources['spoilt.v'] = `module spoilt (input clk, rst_n, in_valid, input [${inBits - 1}:0] in_llr,
    output out_valid, output [${outBits - 1}:0] out_data);
  wire valid, reset, offered;
  wire [${outBits - 1}:0] data;
  reg started = 0;
  always @(posedge clk) started <= 1;
  ${design.top} decoder (.clk(clk), .rst_n(reset), .in_valid(offered), .in_llr(in_llr), .out_valid(valid), .out_data(data));
  assign ${Object.entries({ reset: 'rst_n', offered: 'in_valid', out_valid: 'valid', out_data: 'data', ...logic })
    .map((pair) => pair.join(' = '))
    .join(', ')};
endmodule
`;
    design.top = 'spoilt';
  };
}

const tiny = { design: { n: 8, k: 4 } };

test('the generated decoder passes', async () => {
  expect(await verify({ design: { architecture: 'tuned' } })).toEqual({ frames: 400 });
});

test('a wrong bit is named with its cycle', async () => {
  await expect(verify(tiny, spoil({ out_data: 'data & ~4' }))).rejects.toThrow(
    /wrong output in cycle \d+ \(frames back to back\): out_data differs in 1 of 4 bits; bit 2 is 0, expected 1/,
  );
});

test('a wrong latency fails', async () => {
  await expect(verify(tiny, (design) => design.stimulus.latency++)).rejects.toThrow(/out_valid is 1, expected 0/);
});

test('a fault that only gaps show fails', async () => {
  await expect(verify(tiny, spoil({ offered: 'rst_n' }))).rejects.toThrow(/\(frames with gaps\): out_valid is 1/);
});

test('a reset that works only at power-up fails', async () => {
  await expect(verify(tiny, spoil({ reset: 'rst_n | (started & in_llr != 0)' }))).rejects.toThrow(
    /after a reset in mid-stream/,
  );
});

test("Verilator's own error is passed on", async () => {
  await expect(verify(tiny, spoil({ out_data: '(' }))).rejects.toThrow(/%Error.*spoilt\.v:\d+/);
});
