import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { optimal } from '../support/optimal.ts';

// Jennison (2022), The Design of Group Sequential and Adaptive Clinical Trials, 1.4: the least {E₀(I) + E_δ(I)} / 2 as a percentage of
// the fixed information, with α = 0.025 and power 0.9. Figures hold to half of their last digit.
const INFLATIONS = [1.01, 1.05, 1.1, 1.2, 1.3];
const JENNISON = [
  { looks: 2, row: [80.8, 74.7, 73.2, 73.7, 75.8], least: 73.0, at: 1.13 },
  { looks: 3, row: [76.2, 69.3, 66.6, 65.1, 65.2], least: 65.0, at: 1.23 },
  { looks: 5, row: [72.2, 65.2, 62.2, 59.8, 59.0], least: 58.8, at: 1.38 },
  { looks: 10, row: [69.2, 62.2, 59.0, 56.3, 55.1], least: 54.2, at: 1.6 },
  { looks: 20, row: [67.8, 60.6, 57.5, 54.6, 53.3], least: 51.7, at: 1.8 },
];

describe.each(JENNISON)('Jennison’s table, $looks looks', ({ looks, row, least, at }) => {
  test('at each inflation factor', () => {
    const designs = INFLATIONS.map((inflationFactor) => optimal({ looks, inflationFactor }));
    expectClose(
      designs.map((best) => 100 * best.objective),
      row,
      0.05,
    );
    expectClose(
      designs.map((best) => best.inflationFactor),
      INFLATIONS,
      1e-12,
    );
  });

  test('the minimum over the inflation factor', () => {
    const best = optimal({ looks });
    expectClose(100 * best.objective, least, 0.05);
    // The minimum is so flat that his factor and ours differ by up to 0.024, and their sizes by under 1e-4.
    const his = optimal({ looks, inflationFactor: at });
    expect(best.objective).toBeLessThanOrEqual(his.objective);
    expectClose(best.objective, his.objective, 1e-4);
    expectClose(best.inflationFactor, at, 0.025);
  });
});

// Brannath, GSD with equally sized stages, after Wang and Tsiatis (1987): two-sided 0.05.
test.each([
  { looks: 2, power: 0.5, printed: [0.18, 1.03, 0.96] },
  { looks: 2, power: 0.8, printed: [0.42, 1.08, 0.85] },
  { looks: 2, power: 0.9, printed: [0.49, 1.1, 0.78] },
  { looks: 5, power: 0.5, printed: [0.08, 1.04, 0.93] },
  { looks: 5, power: 0.8, printed: [0.35, 1.11, 0.78] },
  { looks: 5, power: 0.9, printed: [0.44, 1.16, 0.68] },
])('Brannath’s best Δ for $looks looks and power $power', ({ looks, power, printed }) => {
  const request = { looks, power, alpha: 0.05, sides: 2, within: 'wang-tsiatis', minimize: { effects: [1] } };
  const [delta, inflation, size] = printed;
  const best = optimal(request);
  expectClose([best.spec.efficacy.delta, best.objective], [delta, size], 0.005);
  // His inflation factor is that of the Δ as printed.
  const atPrinted = design({
    looks,
    power,
    alpha: 0.05,
    sides: 2,
    efficacy: { family: 'wang-tsiatis', delta },
  });
  expectClose(atPrinted.inflationFactor, inflation, 0.005);
  expectClose(best.inflationFactor, inflation, 0.01);
});

// OptGS, with delta1 = 0.1, α = 0.05 and a fixed size of 1712.769 an arm. Each pair is an expected size by
// the criterion and a group size. `found` is from optgs(), whose search may stop short of the minimum.
// `atOurs` is from powerfamily() at `deltas`, and holds α and the power to 7e-5 only.
test.each([
  {
    looks: 2,
    minimize: { effects: [0] },
    maxSizeWeight: 0.05,
    deltas: [-0.3761, 0.3982],
    found: [1195.109, 930],
    atOurs: [1194.934, 933.2961],
  },
  {
    looks: 3,
    minimize: { effects: [0] },
    maxSizeWeight: 0.05,
    deltas: [-0.5, 0.4709],
    found: [1053.475, 670],
    atOurs: [1054.115, 666.1614],
  },
  {
    looks: 3,
    minimize: { effects: [1] },
    maxSizeWeight: 0.25,
    deltas: [0.3198, -0.5],
    found: [1244.801, 612],
    atOurs: [1212.333, 629.5864],
  },
  {
    looks: 4,
    minimize: { type: 'minimax' },
    maxSizeWeight: 0.25,
    deltas: [0.0879, 0.0255],
    found: [1385.824, 485],
    atOurs: [1394.923, 476.7163],
  },
  {
    looks: 5,
    minimize: {},
    maxSizeWeight: 0.2,
    deltas: [0.181, 0.1976],
    found: [(1094.011 + 1255.747) / 2, 376],
    atOurs: [(1025.791 + 1173.744) / 2, 412.9494],
  },
])(
  'the power family’s best is no worse than OptGS’s: $looks looks, $minimize',
  ({ deltas, found, atOurs, ...request }) => {
    const { looks, maxSizeWeight } = request;
    const share = ([expected, group]) =>
      ((1 - maxSizeWeight) * expected + maxSizeWeight * looks * group) / 1712.769;
    const { objective, spec } = optimal({ ...request, alpha: 0.05, within: 'power-family' });
    expect(objective).toBeLessThan(share(found));
    expectClose([spec.efficacy.delta, spec.futility.delta], deltas, 1e-3);
    // An error of 7e-5 in the power moves a size by 4e-4 of itself.
    expectClose(objective, share(atOurs), 4e-4);
  },
);
