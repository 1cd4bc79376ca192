import fs from 'node:fs';
import { expect, test } from 'vitest';
import { quantise } from '../../rtl/model/channel.js';
import { linkParameters } from '../../rtl/platform/link.js';
import { hasIcarus, icarus } from '../hardware/support.js';

const cell = (name) => fs.readFileSync(new URL(`../../rtl/platform/cells/${name}.v`, import.meta.url), 'utf8');

test.skipIf(!hasIcarus).each([
  [5, 8],
  [5, 3.5],
  [5, 24],
  [8, 2.5],
  [2, 1.75],
])(
  "at %d bits and a scale of %d, the channel and demapper are the model's over all the noise's range",
  async (bits, llrScale) => {
    const { SHIFT, GAIN } = linkParameters({ root: { bits }, llrScale });
    const bench = `module bench;
  reg clk = 0, sent = 0;
  reg signed [16:0] noise = -65536;
  wire [17:0] received;
  wire [${bits - 1}:0] llr;
  opsc_channel #(${SHIFT}) channel (clk, sent, noise, received);
  opsc_demapper #(${bits}, ${GAIN}) demapper (clk, received, llr);
  initial repeat (1286) begin
    repeat (4) #1 clk = !clk;
    $display("%0d %0d %0d", sent, noise, llr);
    sent = !sent;
    noise = noise + 102;
  end
endmodule`;
    const printed = await icarus({
      'bench.v': bench,
      'channel.v': cell('opsc_channel'),
      'demapper.v': cell('opsc_demapper'),
    });
    const rows = printed.split('\n').map((line) => line.split(' ').map(Number));
    const expected = rows.map(([sent, noise]) =>
      quantise(1 - 2 * sent + (noise + 0.5) / 2 ** (14 - SHIFT), bits, llrScale),
    );
    expect(rows.map(([, , llr]) => llr)).toEqual(expected);
    // The most noise against a symbol saturates its LLR, so clipping the noise changes none.
    expect([expected[0], expected.at(-1)]).toEqual([2 ** bits - 1, 2 ** (bits - 1) - 1]);
  },
);

test('a scale too small for the noise to reach is refused', () => {
  expect(() => linkParameters({ root: { bits: 8 }, llrScale: 0.01 })).toThrow(/cannot reach full scale/);
});
