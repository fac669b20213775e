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

/** Marsaglia and Tsang (2000): 256 layers of equal area under exp(−x²/2), the lowest holding the tail. */
const LAYERS = 256;
const TAIL_START = 3.654152885361009;
const LAYER_AREA = 0.004928673233974658;

const layerEdge = new Float64Array(LAYERS + 1);
layerEdge[0] = LAYER_AREA / Math.exp(-0.5 * TAIL_START ** 2);
layerEdge[1] = TAIL_START;
for (let i = 2; i < LAYERS; i++) {
  const below = layerEdge[i - 1];
  layerEdge[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / below + Math.exp(-0.5 * below * below)));
}
const layerHeight = layerEdge.map((x) => Math.exp(-0.5 * x * x));

/** A binomial with a larger mean is split before it is searched for from zero. */
const LARGEST_SEARCHED_MEAN = 40;

/** Each rejection loop here accepts over nine proposals in ten, so none needs a limit of its own. */
export class Random {
  private readonly generator: RandomGenerator;

  /** Streams start at unrelated points of a period of 2¹²⁸, so the chance that any two meet is below 10⁻²⁰. */
  constructor(seed: number, stream: number) {
    const key = splitMix64(BigInt(seed), 0);
    const halves = (word: bigint): number[] =>
      [word >> 32n, word].map((part) => Number(BigInt.asIntN(32, part)));
    this.generator = xoroshiro128plusFromState(
      [0, 1].flatMap((j) => halves(splitMix64(key, 2 * stream + j))),
    );
  }

  /** Strictly between 0 and 1. The generator's four lowest bits are its weakest, and are never used. */
  uniform(): number {
    return ((this.generator.next() >>> 4) * 2 ** 24 + (this.generator.next() >>> 8) + 0.5) / 2 ** 52;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** By the ziggurat, with the layer and the position from separate bits (Doornik 2005). */
  normal(): number {
    for (;;) {
      const bits = this.generator.next();
      const layer = bits >>> 24;
      const position = ((this.generator.next() >> 4) * 2 ** 20 + ((bits >>> 4) & 0xfffff) + 0.5) / 2 ** 47;
      const x = position * layerEdge[layer];
      if (Math.abs(x) < layerEdge[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.normalTail();
      const height = layerHeight[layer] + this.uniform() * (layerHeight[layer + 1] - layerHeight[layer]);
      if (height < Math.exp(-0.5 * x * x)) return x;
    }
  }

  /** Marsaglia (1964). */
  private normalTail(): number {
    for (;;) {
      const excess = this.exponential() / TAIL_START;
      if (2 * this.exponential() > excess * excess) return TAIL_START + excess;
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
