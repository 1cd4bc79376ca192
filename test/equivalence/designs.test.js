import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';
import { AWKWARD, proofsIn, proveEdited, rewire } from './support.js';

const PROVED = ['proved', 'proved'];
const DECODER = { 'design.n': 16, 'design.k': 8, 'design.llrBits': 3, 'design.shortcuts': false, clock: '100MHz' };
const RINGS = { ...DECODER, 'design.depth': 8, 'design.ringDepth': 2 };

describe.skipIf(!process.env.OPSC_PDK_MIRROR)('the proof of equivalence', () => {
  const prove = proofsIn();

  describe('of a decoder with latch rings, in a library whose flip-flops invert', () => {
    let decoder;
    beforeAll(async () => {
      decoder = await prove({ ...RINGS, 'design.storage': 'latch-ring', tech: 'asap7' });
    });

    test('holds through clock gates, latches and cancelled inverters', () => {
      expect(decoder.outcomes).toEqual(PROVED);
      const netlist = decoder.read('gates/netlist.v');
      const pins = (pin) => [...netlist.matchAll(new RegExp(`\\.${pin}\\(([^)]+)`, 'g'))].map(([, net]) => net);
      expect([/ ICG/.test(netlist), / DHL/.test(netlist)]).toEqual([true, true]);
      expect(pins('QN').some((net) => pins('D').includes(net))).toBe(true);
    });

    test.each([
      ['prove-synth', /\bNAND2\w+/, 'NOR2xp33_ASAP7_75t_R'],
      ['prove-final', /\bNAND2\w+/, 'NOR2xp33_ASAP7_75t_R'],
      ['prove-synth', /\bINV\w+/, 'BUFx2_ASAP7_75t_R'],
      ['prove-final', /\bINV\w+/, 'BUFx2_ASAP7_75t_R'],
    ])('%s finds a wrong gate or a lost inversion: %s as %s', (stage, cell, wrong) => {
      const verdict = proveEdited(decoder, stage, (text) => text.replace(cell, wrong));
      expect(verdict.outcome).toBe('different');
      expect(verdict.report).toContain(`\n  ${verdict.names[0]}\n`);
    });

    test('finds a wrong enable of the gate before a row of latches', () => {
      const verdict = proveEdited(decoder, 'prove-final', rewire('store/gate', 'ENA', 'in_valid'));
      expect(verdict).toMatchObject({ outcome: 'different', names: [expect.stringMatching(/store.gate$/)] });
    });
  });

  test.each([
    { ...DECODER, 'design.architecture': 'paper' },
    { ...RINGS, 'design.storage': 'flop-ring', 'design.cores': 2, 'design.depth': 18, 'synth.flatten': true },
  ])('holds for the decoder with %j', async (settings) => {
    expect((await prove(settings)).outcomes).toEqual(PROVED);
  });

  test.each(['sky130hd', 'ihp-sg13g2'])("holds for a user's RTL on %s", async (tech) => {
    expect((await prove({ ...AWKWARD, tech })).outcomes).toEqual(PROVED);
  });

  slowTest('holds for a multiplier that was mapped again for speed', async () => {
    const text = `module mac (input clk, input signed [11:0] a, b, output reg signed [27:0] sum);
      reg signed [11:0] x, y;
      always @(posedge clk) begin {x, y} <= {a, b}; sum <= sum + x * y; end
    endmodule`;
    const files = path.join(scratch({ 'mac.v': text }), 'mac.v');
    const run = await prove({ ...AWKWARD, 'rtl.top': 'mac', 'rtl.files': files, clock: '2GHz' }, ['prove-synth']);
    expect(run.read('remap/modules.v') === run.read('synth/modules.v')).toBe(false);
    expect(run.outcomes).toEqual(['proved']);
  });
});
