// Survival designs for tests: one with a delayed effect, and seeded random ones.
import type { Random } from '../../src/numerics/random.ts';

export const delayed = {
  type: 'survival',
  controlMedian: 12,
  hazardRatios: [
    { from: 0, ratio: 1 },
    { from: 4, ratio: 0.6 },
  ],
  dropoutHazard: 0.001,
  accrual: [{ duration: 12, rate: 40 }],
};

export const FOUR_WEIGHTS = [
  { rho: 0, gamma: 0 },
  { rho: 0, gamma: 1 },
  { rho: 1, gamma: 0 },
  { rho: 1, gamma: 1 },
];

export const TESTS = {
  'log-rank': { name: 'log-rank' },
  'fleming-harrington': { name: 'fleming-harrington', rho: 0, gamma: 0.5 },
  'magirr-burman': { name: 'magirr-burman', delay: 8 },
  'max-combo': { name: 'max-combo', weights: FOUR_WEIGHTS },
  rmst: { name: 'rmst', time: 16 },
  milestone: { name: 'milestone', time: 14 },
};

/** A `plain` one has exponential times, one stratum and looks at dates, which other software can state too. */
export function randomSurvivalDesign(
  random: Random,
  name: keyof typeof TESTS,
  plain: boolean,
  allocationRatio: number,
) {
  const between = (lowest: number, highest: number) =>
    Number((lowest + (highest - lowest) * random.uniform()).toPrecision(3));
  const oneOf = (...options) => options[Math.floor(random.uniform() * options.length)];
  const [median, ratio, enrolling] = [between(9, 18), between(0.45, 0.72), between(10, 20)];
  const end = Math.round(enrolling + between(16, 24));
  const early = oneOf(ratio, 1, 1, 1.2, 0.85);
  const common = {
    type: 'survival',
    method: 'score',
    hazardRatios: [
      { from: 0, ratio: early },
      { from: between(2, 5), ratio },
    ],
    dropoutHazard: between(0, 0.01),
    accrual: [
      { duration: 3, rate: 10 },
      { duration: enrolling - 3, rate: 25 },
    ],
    allocationRatio,
    test: name === 'fleming-harrington' ? { name, rho: oneOf(0, 0, 1), gamma: oneOf(0.5, 1) } : TESTS[name],
  };
  const power = between(0.7, 0.92);
  const lookTimes =
    name === 'rmst' || name === 'milestone' ? [22, end] : oneOf([end], [22, end], [16, 24, end]);
  if (plain) return { power, lookTimes, endpoint: { ...common, controlMedian: median } };
  const endpoint = {
    ...common,
    ...oneOf(
      { controlWeibull: { shape: between(0.6, 1.8), median } },
      { controlMedian: median / 1.5, cureRate: between(0.1, 0.35) },
      {
        controlSurvival: [
          { time: 6, survival: 0.75 },
          { time: 18, survival: between(0.3, 0.5) },
        ],
        maxFollowUp: 24,
      },
      {
        strata: [
          { share: 0.4, controlMedian: median * 0.7, hazardRatio: ratio },
          { share: 0.6, controlMedian: median * 1.3 },
        ],
      },
    ),
    treatmentDropoutHazard: between(0, 0.02),
  };
  const futility = oneOf(undefined, { family: 'hwang-shih-decani', gamma: -4 });
  if (random.uniform() < 0.5) return { power, lookTimes, futility, endpoint };
  return {
    power,
    looks: [name === 'rmst' ? 0.96 : 0.8, 1],
    futility,
    endpoint: { ...endpoint, followUp: end - enrolling },
  };
}
