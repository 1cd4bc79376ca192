const LAYERS = 256;
/** Where the tail of a 256-layer ziggurat under exp(-x²/2) starts, and each layer's area (Marsaglia and Tsang). */
const TAIL_START = 3.6541528853610088;
const LAYER_AREA = 4.92867323399e-3;

function bell(x: number): number {
  return Math.exp(-0.5 * x * x);
}

/** The half-width of each layer, from the base (widened to hold the tail's area) to the peak. */
const EDGE: Float64Array = new Float64Array(LAYERS + 1);
EDGE[0] = LAYER_AREA / bell(TAIL_START);
EDGE[1] = TAIL_START;
for (let i = 2; i < LAYERS; i++) EDGE[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGE[i - 1] + bell(EDGE[i - 1])));

/** A bijection of 32-bit integers in which every input bit reaches every output bit. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** A seeded xoshiro128** generator. Each list of 32-bit keys, such as (seed, point, batch), starts its own stream. */
export class Random {
  readonly #state: Int32Array = new Int32Array(4);

  constructor(...keys: number[]) {
    for (let lane = 0; lane < 4; lane++) {
      const start = scramble(Math.imul(lane + 1, 0x9e3779b9));
      this.#state[lane] = keys.reduce((hash, key) => scramble(scramble(hash ^ key) + start), start);
    }
  }

  /** 32 random bits, as a signed integer. */
  int32(): number {
    const state = this.#state;
    const s0 = state[0];
    const s1 = state[1];
    const s2 = state[2] ^ s0;
    const s3 = state[3] ^ s1;
    state[0] = s0 ^ s3;
    state[1] = s1 ^ s2;
    state[2] = s2 ^ (s1 << 9);
    state[3] = (s3 << 11) | (s3 >>> 21);
    const scaled = Math.imul(s1, 5);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Uniform between 0 and 1, both excluded. */
  uniform(): number {
    return ((this.int32() >>> 0) + 0.5) / 2 ** 32;
  }

  /** `count` values of `width` random bits each, for a width of at most 8. */
  words(count: number, width: number): Uint8Array {
    return Uint8Array.from({ length: count }, () => this.int32() >>> (32 - width));
  }

  /** Standard normal, by the ziggurat method. */
  gaussian(): number {
    const bits = this.int32();
    const layer = bits & (LAYERS - 1);
    const x = ((bits >> 8) + 0.5) * 2 ** -23 * EDGE[layer];
    return Math.abs(x) < EDGE[layer + 1] ? x : this.#gaussianAtEdge(layer, x);
  }

  #gaussianAtEdge(layer: number, x: number): number {
    if (layer > 0) {
      const bottom = bell(EDGE[layer]);
      return bottom + this.uniform() * (bell(EDGE[layer + 1]) - bottom) < bell(x) ? x : this.gaussian();
    }
    for (;;) {
      const beyond = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > beyond * beyond) return Math.sign(x) * (TAIL_START + beyond);
    }
  }
}
