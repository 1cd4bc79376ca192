/** Channel, decoder and error count for long simulations: four frames at a time, on the SIMD loops of kernels.wat. */
import { readFileSync } from 'node:fs';
import compileWat from 'watr/compile';
import type { DecoderPlan, DecodingNode } from '../code/types.js';
import { maxMagnitude } from './llr.js';
import type { Random } from './random.js';

export type Arithmetic = 'float' | 'fixed';

/** Frames handled at once. In every array here, position i of the frame in lane l is at `LANES * i + l`. */
export const LANES = 4;
/** Each bit of a word of `sent` belongs to a different codeword. */
export const CODEWORDS_PER_LANE = 32;

const VECTOR_BYTES = 16;
const PAGE_BYTES = 65536;

type KernelName = 'f' | 'g' | 'round' | 'thresholds' | 'r0' | 'r1' | 'spc' | 'rep' | 'combine' | 'transmit' | 'count';
type Kernels = Record<KernelName, (...args: number[]) => void>;

let assembled: WebAssembly.Module | undefined;

function instantiate(memory: WebAssembly.Memory): Kernels {
  assembled ??= new WebAssembly.Module(compileWat(readFileSync(new URL('kernels.wat', import.meta.url), 'utf8')));
  return new WebAssembly.Instance(assembled, { host: { memory } }).exports as Kernels;
}

export class FastLink {
  /** The decoder's input, in natural order. In fixed point, whole numbers with signed zeros. */
  readonly llrs: Float32Array;
  /** The decoder's estimate of the codeword: negative for a 1. */
  readonly decided: Int32Array;
  readonly sent: Int32Array;
  /** 1 at the information positions. */
  readonly #mask: Int32Array;
  /** The u of each codeword in `sent`. */
  readonly #messages: Int32Array;
  readonly #counts: Int32Array;
  readonly #kernels: Kernels;
  readonly #steps: (() => void)[];

  /** `float` is min-sum in single precision on the plan's tree, whose widths it ignores. */
  constructor(
    private readonly plan: DecoderPlan,
    private readonly arithmetic: Arithmetic,
  ) {
    const { n, information } = plan.code;
    const size = n * VECTOR_BYTES;
    const memory = new WebAssembly.Memory({ initial: Math.ceil((6 * size) / PAGE_BYTES) });
    this.#counts = new Int32Array(memory.buffer, 0, LANES);
    this.llrs = new Float32Array(memory.buffer, size, n * LANES);
    [this.decided, this.sent, this.#mask, this.#messages] = [2, 3, 4, 5].map(
      (at) => new Int32Array(memory.buffer, at * size, n * LANES),
    );
    for (const position of information) this.#mask.fill(1, position * LANES, (position + 1) * LANES);
    this.#kernels = instantiate(memory);
    this.#steps = this.#compile(plan.root);
  }

  /** Fills `sent` with uniformly random codewords, which is how either encoding of random payloads distributes them. */
  drawCodewords(random: Random): void {
    const { sent } = this;
    random.int32sInto(sent);
    for (let i = 0; i < sent.length; i++) sent[i] &= -this.#mask[i];
    this.#messages.set(sent);
    this.#transform(sent);
  }

  /** Fills `llrs` with what is received for each lane's codeword number `codeword`. */
  transmit(codeword: number, sigma: number, random: Random): void {
    const { root, llrScale } = this.plan;
    random.gaussiansInto(this.llrs);
    this.#kernels.transmit(this.llrs.byteLength, this.sent.byteOffset, codeword, sigma);
    if (this.arithmetic === 'fixed') this.#kernels.round(this.llrs.byteLength, llrScale, maxMagnitude(root.bits));
  }

  decode(): void {
    for (const step of this.#steps) step();
  }

  /** For each lane, how many payload bits of `decided` differ from codeword number `codeword`. */
  wrongBits(codeword: number): Int32Array {
    this.#count(this.sent, codeword);
    // A right codeword has a right u, so only the rare wrong ones are transformed, and then back again.
    if (!this.plan.systematic && this.#counts.some(Boolean)) {
      this.#transform(this.decided);
      this.#count(this.#messages, codeword);
      this.#transform(this.decided);
    }
    return this.#counts;
  }

  #count(sent: Int32Array, codeword: number): void {
    this.#kernels.count(sent.byteLength, sent.byteOffset, codeword, this.decided.byteOffset, this.#mask.byteOffset);
  }

  #transform({ byteLength, byteOffset }: Int32Array): void {
    for (let half = VECTOR_BYTES; half < byteLength; half *= 2) {
      for (let at = 0; at < byteLength; at += 2 * half) this.#kernels.combine(half, byteOffset + at);
    }
  }

  #cut({ kind, length, bits, drop, thresholds }: DecodingNode, exactBits: number): (() => void)[] {
    const size = length * VECTOR_BYTES;
    if (this.arithmetic === 'float' || kind === 'r1') return [];
    if (thresholds) return [this.#kernels.thresholds.bind(null, size, ...thresholds)];
    if (drop === 0 && bits >= exactBits) return [];
    return [this.#kernels.round.bind(null, size, 2 ** -drop, maxMagnitude(bits))];
  }

  #compile(node: DecodingNode): (() => void)[] {
    const kernels = this.#kernels;
    const size = node.length * VECTOR_BYTES;
    const bits = this.decided.byteOffset + node.offset * VECTOR_BYTES;
    if (node.kind !== 'branch') return [kernels[node.kind].bind(null, size, bits)];
    const { left, right } = node;
    return [
      ...(left.kind === 'r0' ? [] : [kernels.f.bind(null, size / 2), ...this.#cut(left, node.bits)]),
      ...this.#compile(left),
      ...(right.kind === 'r0' ? [] : [kernels.g.bind(null, size / 2, bits), ...this.#cut(right, node.bits + 1)]),
      ...this.#compile(right),
      kernels.combine.bind(null, size / 2, bits),
    ];
  }
}
