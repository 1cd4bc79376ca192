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
const HEIGHT: Float64Array = EDGE.map(bell);

/** A bijection of 32-bit integers in which every input bit reaches every output bit. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** A seeded xoshiro128** generator. Each list of 32-bit keys, such as (seed, point, batch), starts its own stream. */
export class Random {
  readonly #state: Int32Array = new Int32Array(4);
  #pool: Int32Array = new Int32Array(0);
  readonly #one: Int32Array = new Int32Array(1);

  constructor(...keys: number[]) {
    for (let lane = 0; lane < 4; lane++) {
      const start = scramble(Math.imul(lane + 1, 0x9e3779b9));
      this.#state[lane] = keys.reduce((hash, key) => scramble(scramble(hash ^ key) + start), start);
    }
  }

  int32sInto(values: Int32Array): void {
    const state = this.#state;
    let s0 = state[0];
    let s1 = state[1];
    let s2 = state[2];
    let s3 = state[3];
    for (let i = 0; i < values.length; i++) {
      const scaled = Math.imul(s1, 5);
      values[i] = Math.imul((scaled << 7) | (scaled >>> 25), 9);
      const shifted = s1 << 9;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = (s3 << 11) | (s3 >>> 21);
    }
    state[0] = s0;
    state[1] = s1;
    state[2] = s2;
    state[3] = s3;
  }

  /** 32 random bits, as a signed integer. */
  int32(): number {
    this.int32sInto(this.#one);
    return this.#one[0];
  }

  /** Uniform between 0 and 1, both excluded. */
  uniform(): number {
    return ((this.int32() >>> 0) + 0.5) / 2 ** 32;
  }

  /** `count` values of `width` random bits each, for a width of at most 8. */
  words(count: number, width: number): Uint8Array {
    return new Uint8Array(count).map(() => this.int32() >>> (32 - width));
  }

  /** Writes standard normal values, by the ziggurat method: eight bits choose a layer and 24 a place across it. */
  gaussiansInto(values: Float32Array): void {
    if (this.#pool.length !== values.length) this.#pool = new Int32Array(values.length);
    const pool = this.#pool;
    const edge = EDGE;
    this.int32sInto(pool);
    for (let i = 0; i < pool.length; i++) {
      const layer = pool[i] & 0xff;
      const x = ((pool[i] >> 8) + 0.5) * (1 / 0x800000) * edge[layer];
      values[i] = x;
      if (Math.abs(x) < edge[layer + 1]) continue;
      if (layer === 0) values[i] = Math.sign(x) * this.#tail();
      else if (!this.#isUnderBell(layer, x)) pool[i--] = this.int32();
    }
  }

  #isUnderBell(layer: number, x: number): boolean {
    return HEIGHT[layer] + this.uniform() * (HEIGHT[layer + 1] - HEIGHT[layer]) < bell(x);
  }

  #tail(): number {
    for (;;) {
      const beyond = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > beyond * beyond) return TAIL_START + beyond;
    }
  }
}
