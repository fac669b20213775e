import { expect, test } from 'vitest';
import { interimBoundaries } from '../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../src/design/planning/characteristics.ts';
import { sum } from '../../src/numerics/arrays.ts';
import { binomialChances } from '../../src/numerics/binomial.ts';
import { combine, inverseNormal } from '../adaptive/support.ts';
import { analysis, field, rowAnalysis } from '../support/analysis.ts';
import { column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const endpoint = { type: 'binary', arms: 1, controlRate: 0.3, treatmentRate: 0.18 };

test.each(['difference', 'risk-ratio', 'odds-ratio'])(
  'the score test has the size of rpact 4.4 on the %s scale',
  (scale) => {
    const made = design({ looks: [0.4, 0.7, 1], endpoint: { ...endpoint, scale } });
    expectClose(field(made, 'sampleSize'), [54.4726391, 95.3271185, 136.181598], 1e-4);
    expect(made.rounded?.looks[2]).toEqual({ treatment: 137, sampleSize: 137 });
  },
);

test('the rates at its bounds are rpact’s', () => {
  const effects = column(design({ looks: [0.4, 0.7, 1], endpoint }), 'efficacy', 'effect');
  expectClose(
    effects.map((effect) => 0.3 + effect),
    [0.0915725676, 0.185264195, 0.221440724],
    1e-6,
  );
});

test('counts, rows and one stage give the test and Wilson interval of R’s prop.test', () => {
  const higher = { ...endpoint, treatmentRate: 0.55 };
  const made = design({ looks: 1, endpoint: higher });
  const file = ['response', ...Array.from({ length: 40 }, (_, i) => Number(i < 17))].join('\n');
  const treatment = { n: 40, events: 17 };
  const interval = [0.2850939256 - 0.3, 0.5780493146 - 0.3];
  for (const { looks, inference } of [
    analysis(made, [{ treatment }], { final: true }),
    rowAnalysis(made, file, { final: true }),
  ]) {
    expectClose(looks[0].z ** 2, 2.976190476, 1e-8);
    expectClose([inference?.lower, inference?.upper], interval, 1e-8);
  }
  const staged = combine({ combination: inverseNormal([1, 1]), endpoint: higher, stages: [{ treatment }] });
  expectClose(staged.stages[0].z ** 2, 2.976190476, 1e-8);
});

test('simulation gives the binomial chance of rejecting, and an arm with no event has a test', () => {
  const request = { looks: 1, endpoint };
  const made = design(request);
  const n = made.rounded?.looks[0].sampleSize;
  const most = Math.floor(0.3 * n - 1.959964 * Math.sqrt(0.21 * n));
  const exact = binomialChances(n, 0.18)
    .slice(0, most + 1)
    .reduce((a, b) => a + b);
  expectNear(simulate({ design: request, replicates: 20_000 }).reject, exact);
  expectClose(exact, made.rounded?.power, 0.02);
  expect(analysis(made, [{ treatment: { n, events: 0 } }]).decision).toBe('stop-efficacy');
});

test('exact characteristics and conditional power are binomial sums', () => {
  const made = design({ looks: 2, endpoint });
  const [first, n] = made.rounded.looks.map((look) => look.sampleSize);
  const sent = { looks: [{ sampleSize: first }, { sampleSize: n }], final: false };
  const most = column(interimBoundaries(made, sent), 'efficacy').map((z, k) => {
    const size = [first, n][k];
    return Math.floor(0.3 * size - z * Math.sqrt(0.21 * size));
  });
  const powerFrom = (events: number, rate: number) =>
    sum(binomialChances(n - first, rate).slice(0, Math.max(0, most[1] - events + 1)));
  const power = sum(
    binomialChances(first, 0.18).map((chance, x) => chance * (x <= most[0] ? 1 : powerFrom(x, 0.18))),
  );
  const [exact] = operatingCharacteristics(made, { effects: [-0.12], method: 'exact' }).scenarios;
  expectClose(exact.power, power, 1e-9);
  const { conditionalPower } = analysis(made, [{ treatment: { n: first, events: 15 } }]);
  expectClose(
    [conditionalPower?.design, conditionalPower?.trend],
    [powerFrom(15, 0.18), powerFrom(15, 15 / first)],
    1e-7,
  );
});
