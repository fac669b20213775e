// Random variates from xoroshiro128+ (Blackman and Vigna 2021), in streams named by a seed and an index.
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** Output `position` of SplitMix64 (Steele, Lea and Flood 2014), the seeder that xoroshiro's authors advise. */
export function splitMix64(seed: bigint, position: number): bigint {
  let x = BigInt.asUintN(64, seed + BigInt(position + 1) * 0x9e3779b97f4a7c15n);
  x = BigInt.asUintN(64, (x ^ (x >> 30n)) * 0xbf58476d1ce4e5b9n);
  x = BigInt.asUintN(64, (x ^ (x >> 27n)) * 0x94d049bb133111ebn);
  return x ^ (x >> 31n);
}

const LAYERS = 256;

/** Marsaglia and Tsang (2000): 256 layers of equal area under a falling density, the lowest holding the tail. */
function ziggurat(
  density: (x: number) => number,
  inverse: (height: number) => number,
  tailStart: number,
  area: number,
): [edges: Float64Array, heights: Float64Array] {
  const edges = new Float64Array(LAYERS + 1);
  edges[0] = area / density(tailStart);
  edges[1] = tailStart;
  for (let i = 2; i < LAYERS; i++) edges[i] = inverse(area / edges[i - 1] + density(edges[i - 1]));
  return [edges, edges.map(density)];
}

const NORMAL_TAIL = 3.654152885361009;
const [normalEdge, normalHeight] = ziggurat(
  (x) => Math.exp(-0.5 * x * x),
  (height) => Math.sqrt(-2 * Math.log(height)),
  NORMAL_TAIL,
  0.004928673233974658,
);

const EXPONENTIAL_TAIL = 7.69711747013105;
const [exponentialEdge, exponentialHeight] = ziggurat(
  (x) => Math.exp(-x),
  (height) => -Math.log(height),
  EXPONENTIAL_TAIL,
  (EXPONENTIAL_TAIL + 1) * Math.exp(-EXPONENTIAL_TAIL),
);

/** A binomial with a larger mean is split before it is searched for from zero. */
const LARGEST_SEARCHED_MEAN = 40;

const NO_WORDS = new Int32Array(0);

/** Each rejection loop here accepts over nine proposals in ten, so none needs a limit of its own. */
export class Random {
  private readonly generator: RandomGenerator;
  private buffer = NO_WORDS;

  /** Streams start at unrelated points of a period of 2¹²⁸, so the chance that any two meet is below 10⁻²⁰. */
  constructor(seed: number | RandomGenerator, stream = 0) {
    if (typeof seed !== 'number') {
      this.generator = seed;
      return;
    }
    const key = splitMix64(BigInt(seed), 0);
    const halves = (word: bigint): number[] =>
      [word >> 32n, word].map((part) => Number(BigInt.asIntN(32, part)));
    this.generator = xoroshiro128plusFromState(
      [0, 1].flatMap((j) => halves(splitMix64(key, 2 * stream + j))),
    );
  }

  /** A stream that gives the same variates from here on. */
  copy(): Random {
    return new Random(this.generator.clone());
  }

  /** Strictly between 0 and 1. The generator's four lowest bits are its weakest, and are never used. */
  uniform(): number {
    return ((this.generator.next() >>> 4) * 2 ** 24 + (this.generator.next() >>> 8) + 0.5) / 2 ** 52;
  }

  /** By the ziggurat, as `normal` is. */
  exponential(): number {
    for (;;) {
      const bits = this.generator.next();
      const layer = bits >>> 24;
      const position = ((this.generator.next() >>> 4) * 2 ** 20 + ((bits >>> 4) & 0xfffff) + 0.5) / 2 ** 48;
      const x = position * exponentialEdge[layer];
      if (x < exponentialEdge[layer + 1]) return x;
      if (layer === 0) return EXPONENTIAL_TAIL - Math.log(this.uniform());
      if (this.heightIn(exponentialHeight, layer) < Math.exp(-x)) return x;
    }
  }

  /**
   * At least `count` random 32-bit words, valid until the next call. They come from xoshiro128++ (Blackman and
   * Vigna 2021), started from this stream, whose state stays in registers: a third of the cost of a call for each.
   */
  words(count: number): Int32Array {
    if (this.buffer.length < count) this.buffer = new Int32Array(count);
    const { buffer, generator } = this;
    let a = generator.next();
    let b = generator.next();
    let c = generator.next();
    let d = generator.next() | 1;
    for (let i = 0; i < count; i++) {
      const total = (a + d) | 0;
      buffer[i] = ((total << 7) | (total >>> 25)) + a;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    return buffer;
  }

  /** Exponentials from one word each, to 24 bits, which is ample where many are summed. Gives their sum. */
  fillSpacings(values: Float64Array, count: number): number {
    const words = this.words(count);
    const edges = exponentialEdge;
    let total = 0;
    for (let at = 0; at < count; at++) {
      const bits = words[at];
      const layer = bits >>> 24;
      const x = ((bits & 0xffffff) + 0.5) * 2 ** -24 * edges[layer];
      values[at] = x;
      if (x >= edges[layer + 1]) values[at] = this.pastEdge(x, layer);
      total += values[at];
    }
    return total;
  }

  private pastEdge(x: number, layer: number): number {
    if (layer === 0) return EXPONENTIAL_TAIL - Math.log(this.uniform());
    return this.heightIn(exponentialHeight, layer) < Math.exp(-x) ? x : this.exponential();
  }

  /** By the ziggurat, with the layer and the position from separate bits (Doornik 2005). */
  normal(): number {
    for (;;) {
      const bits = this.generator.next();
      const layer = bits >>> 24;
      const position = ((this.generator.next() >> 4) * 2 ** 20 + ((bits >>> 4) & 0xfffff) + 0.5) / 2 ** 47;
      const x = position * normalEdge[layer];
      if (Math.abs(x) < normalEdge[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.normalTail();
      if (this.heightIn(normalHeight, layer) < Math.exp(-0.5 * x * x)) return x;
    }
  }

  private heightIn(heights: Float64Array, layer: number): number {
    return heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]);
  }

  /** Marsaglia (1964). */
  private normalTail(): number {
    for (;;) {
      const excess = this.exponential() / NORMAL_TAIL;
      if (2 * this.exponential() > excess * excess) return NORMAL_TAIL + excess;
    }
  }

  /** With unit scale (Marsaglia and Tsang 2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < 0.5 * x * x + d * (1 - v + Math.log(v)))
        return d * v;
    }
  }

  chiSquared(degrees: number): number {
    return degrees > 0 ? 2 * this.gamma(degrees / 2) : 0;
  }

  /** Exact at any size: the uniform nearest in rank to the mean is a beta variate (Devroye 1986, X.4). */
  binomial(size: number, rate: number): number {
    if (rate > 0.5) return size - this.binomial(size, 1 - rate);
    if (size * rate <= LARGEST_SEARCHED_MEAN) return this.searchBinomial(size, rate);
    const rank = Math.floor(size * rate);
    const below = this.gamma(rank);
    const pivot = below / (below + this.gamma(size + 1 - rank));
    return pivot <= rate
      ? rank + this.binomial(size - rank, (rate - pivot) / (1 - pivot))
      : this.binomial(rank - 1, rate / pivot);
  }

  /** Exact at any mean: the arrival nearest in rank to the mean is a gamma variate (Devroye 1986, X.3). */
  poisson(mean: number): number {
    if (mean > LARGEST_SEARCHED_MEAN) {
      const rank = Math.floor(0.875 * mean);
      const arrival = this.gamma(rank);
      return arrival < mean ? rank + this.poisson(mean - arrival) : this.binomial(rank - 1, mean / arrival);
    }
    let chance = Math.exp(-mean);
    let left = this.uniform();
    let count = 0;
    while (left > chance && chance > 0) {
      left -= chance;
      chance *= mean / ++count;
    }
    return count;
  }

  private searchBinomial(size: number, rate: number): number {
    const odds = rate / (1 - rate);
    let chance = Math.exp(size * Math.log1p(-rate));
    let left = this.uniform();
    let count = 0;
    while (left > chance && count < size && chance > 0) {
      left -= chance;
      chance *= (odds * (size - count)) / (count + 1);
      count++;
    }
    return count;
  }
}
