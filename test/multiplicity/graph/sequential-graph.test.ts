import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SequentialGraphRequest } from '../../../schemas/multiplicity/sequential-graph.ts';
import { testSequentialGraph } from '../../../src/multiplicity/graph/test-sequential-graph.ts';
import { validatorFor } from '../../../src/service/validation/validator.ts';
import { codes, column, expectClose } from '../../support/close.ts';

const read = validatorFor(SequentialGraphRequest);
const run = (hypotheses: object[], rest: object = {}) =>
  testSequentialGraph(
    read({
      preset: 'holm',
      hypotheses: hypotheses.map((fields, i) => ({ name: `H${i + 1}`, ...fields })),
      ...rest,
    }),
  );
const looks = (p: (number | undefined)[] = [], fractions = [0.4, 0.7, 1]) => ({
  looks: fractions.map((fraction, k) => ({ fraction, p: p[k] })),
});
const rejectedAt = (answer) => answer.hypotheses.map(({ rejectedAt }) => rejectedAt);

test('Holm’s graph on three needs tests at α/3, α/2 and α: Jennison 2022, 3.6; bounds from gsDesign', () => {
  const plan = run([looks(), looks(), looks()]);
  const { levels } = plan.hypotheses[2];
  expect(plan.look).toBe(0);
  expect(levels.map(({ after }) => after)).toEqual([[], ['H1'], ['H1', 'H2']]);
  expectClose(
    levels.map((row) => column(row, 'efficacy', 'spent')[2]),
    [0.025 / 3, 0.0125, 0.025],
    1e-11,
  );
  expectClose(
    levels.map((row) => column(row, 'efficacy')),
    [
      [4.0107225, 2.9471604, 2.4172236],
      [3.7800242, 2.7696941, 2.2698297],
      [3.3568694, 2.4445423, 2.0005391],
    ],
    1e-6,
  );
});

test('α is passed on within an interim analysis, where the nominal levels are 0.0028 and 0.0073', () => {
  const answer = run([looks([0.03, 0.006]), looks([0.02, 0.002])]);
  expect(answer.steps).toMatchObject([
    { hypothesis: 'H2', look: 2, level: 0.0125 },
    { hypothesis: 'H1', look: 2, level: 0.025 },
  ]);
  expectClose(
    answer.steps.map(({ nominalLevel }) => nominalLevel),
    [0.0028, 0.0073],
    5e-5,
  );
  expect(rejectedAt(run([looks([0.03, 0.006]), looks([0.02, 0.004])]))).toEqual([null, null]);
});

test('a p-value copied from the table rejects', () => {
  const bounds = column(run([looks(), looks()]).hypotheses[0].levels[0], 'efficacy', 'p');
  expect(rejectedAt(run([looks([1, bounds[1]]), looks([1, bounds[1] * (1 + 1e-8), bounds[2]])]))).toEqual([
    2, 2,
  ]);
  expect(rejectedAt(run([looks([1, bounds[1] * (1 + 1e-8)]), looks()]))).toEqual([null, null]);
});

describe('a secondary endpoint behind a gate: Jennison 2022, 3.7', () => {
  const quarters = [0.25, 0.5, 0.75, 1];
  const gate = (family: string, secondary: number[], rest = {}) =>
    run(
      [[2.1, 3.1], secondary].map((z, i) => ({
        efficacy: { family: i === 0 ? 'obrien-fleming' : family },
        looks: quarters.map((fraction, k) => ({ fraction, z: z[k] })),
      })),
      { preset: 'fixed-sequence', ...rest },
    );

  test('the bounds are 2.361, or 2.024 √(4/k)', () => {
    const bounds = (family: string) => column(gate(family, []).hypotheses[1].levels[0], 'efficacy');
    expectClose(bounds('pocock'), Array(4).fill(2.361), 5e-4);
    expectClose(
      bounds('obrien-fleming').map((z, k) => z * Math.sqrt(quarters[k])),
      Array(4).fill(2.024),
      5e-4,
    );
  });

  test('Pocock’s copes better with an early stop, and neither is the naive 1.96', () => {
    expect(rejectedAt(gate('pocock', [1, 2.5]))).toEqual([2, 2]);
    expect(rejectedAt(gate('obrien-fleming', [1, 2.5]))).toEqual([2, null]);
    expect(rejectedAt(gate('pocock', [1, 2.2]))).toEqual([2, null]);
  });

  test('an earlier crossing counts only with look-back, and a later one counts', () => {
    expect(rejectedAt(gate('pocock', [2.5, 2.2]))).toEqual([2, null]);
    expect(gate('pocock', [2.5, 2.2], { lookBack: true }).steps[1]).toMatchObject({ look: 2, crossedAt: 1 });
    expect(rejectedAt(gate('pocock', [1, 2.2, 2.4]))).toEqual([2, 3]);
  });

  test('off its plan Pocock’s bound keeps the earlier looks and spends exactly α', () => {
    const hypothesis = { efficacy: { family: 'pocock' }, plannedLooks: 4, ...looks([], [0.25, 0.6, 1.1]) };
    const [row] = run([hypothesis]).hypotheses[0].levels;
    expectClose(column(row, 'efficacy')[0], 2.361, 5e-4);
    expectClose(column(row, 'efficacy', 'spent')[2], 0.025, 1e-11);
  });
});

test('hypotheses keep their own schedules, and a finished one is tested again only by look-back', () => {
  const early = looks([0.1, 0.02], [0.6, 1]);
  const late = { looks: [null, { fraction: 0.5, p: 0.1 }, { fraction: 0.95, p: 0.001, final: true }] };
  const answer = run([early, late]);
  expect(rejectedAt(answer)).toEqual([null, 3]);
  expect(codes(answer)).toEqual(['alpha-after-final-look']);
  expect(answer.hypotheses[1].levels[0].looks.map(({ look }) => look)).toEqual([2, 3]);
  expectClose(column(answer.hypotheses[1].levels[0], 'efficacy', 'spent')[1], 0.0125, 1e-11);
  expect(rejectedAt(run([{ ...early, lookBack: true }, late]))).toEqual([3, 3]);
});

test('with one look it is Holm’s procedure', () => {
  const answer = run([0.02, 0.004, 0.011].map((p) => looks([p], [1])));
  expectClose(
    answer.hypotheses.map(({ adjustedP }) => adjustedP),
    [0.022, 0.012, 0.022],
    1e-11,
  );
});

test('p = 0 rejects wherever there is a bound, and nowhere else', () => {
  const answer = run([looks([0]), { efficacy: { skipLooks: [1] }, ...looks([0]) }]);
  expect(rejectedAt(answer)).toEqual([1, null]);
  expectClose(
    answer.hypotheses.map(({ adjustedP }) => adjustedP),
    [0, 1],
    1e-90,
  );
});

test('the adjusted p-value is the α at which the decision turns', () => {
  const hypothesis = fc.record({
    family: fc.constantFrom('lan-demets-obrien-fleming', 'lan-demets-pocock', 'obrien-fleming', 'pocock'),
    p: fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 3, maxLength: 3 }),
    lookBack: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(hypothesis, { minLength: 2, maxLength: 3 }), (drawn) => {
      const hypotheses = drawn.map(({ family, p, lookBack }) => ({
        efficacy: { family },
        lookBack,
        ...looks(p.map((value) => value / 1e4)),
      }));
      const { adjustedP = 1 } = run(hypotheses).hypotheses[0];
      const at = (alpha: number) => run(hypotheses, { alpha }).hypotheses[0].rejected;
      expect([at(adjustedP * 0.99999), at(adjustedP * 1.00001)]).toEqual([false, true]);
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('a level below what Haybittle and Peto’s interim bounds spend has no bounds, with a warning', () => {
  const answer = run([
    { weight: 0.05, efficacy: { family: 'haybittle-peto' }, ...looks([1e-9]) },
    { weight: 0.95, ...looks() },
  ]);
  expect(rejectedAt(answer)).toEqual([null, null]);
  expect(answer.hypotheses[0].levels.map((row) => column(row, 'efficacy')[0])).toEqual([null, 3]);
  expect(codes(answer)).toEqual(['level-too-small']);
});

test('a table too long to use is left out, and the decisions stand', () => {
  const answer = run(
    Array.from({ length: 12 }, (_, i) => ({ weight: 2 ** i / 4095, ...looks([1e-9], [1]) })),
  );
  expect(codes(answer)).toEqual(['too-many-levels']);
  expect(answer.steps).toHaveLength(12);
});

test('a last planned look that falls short is an interim look with a warning, unless it is final', () => {
  const ending = (final: boolean) =>
    run([
      {
        plannedLooks: 2,
        looks: [
          { fraction: 0.5, p: 0.1 },
          { fraction: 0.9, p: 0.021, final },
        ],
      },
    ]);
  expect([rejectedAt(ending(false)), codes(ending(false))]).toEqual([[null], ['planned-looks-reached']]);
  expect([rejectedAt(ending(true)), codes(ending(true))]).toEqual([[2], []]);
});
