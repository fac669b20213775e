import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GraphRequest } from '../../../schemas/multiplicity/graph.ts';
import { testGraph } from '../../../src/multiplicity/graph/test-graph.ts';
import { validatorFor } from '../../../src/service/validation/validator.ts';
import { expectClose } from '../../support/close.ts';

const read = validatorFor(GraphRequest);
const run = (p: number[], rest: object, weights: number[] = []) =>
  testGraph(
    read({ hypotheses: p.map((value, i) => ({ name: `H${i + 1}`, p: value, weight: weights[i] })), ...rest }),
  );
const adjusted = (answer) => answer.hypotheses.map(({ adjustedP }) => adjustedP);
const rejected = (answer) => answer.hypotheses.map(({ rejected }) => rejected);

test('two doses and two endpoints: graphicalMCP 0.2.8', () => {
  const transitions = [
    [0, 0.5, 0.5, 0],
    [0.5, 0, 0, 0.5],
    [0, 1, 0, 0],
    [1, 0, 0, 0],
  ];
  const answer = run([0.018, 0.01, 0.105, 0.006], { transitions }, [0.5, 0.5, 0, 0]);
  expectClose(adjusted(answer), [0.024, 0.02, 0.105, 0.024], 1e-15);
  expect(answer.steps.map(({ hypothesis }) => hypothesis)).toEqual(['H2', 'H1', 'H4']);
  // By hand from the update rule.
  expectClose(answer.steps[0].after.weights, [0.75, 0, 0, 0.25], 0);
  expectClose(answer.steps[0].after.transitions[0], [0, 0, 2 / 3, 1 / 3], 1e-15);
  expectClose(
    answer.steps.map(({ level }) => level),
    [0.0125, 0.01875, 0.0125],
    1e-15,
  );
});

describe('presets, against their closed forms', () => {
  const p = [0.02, 0.004, 0.011];
  test.each([
    ['bonferroni', [], [0.06, 0.012, 0.033]],
    ['holm', [], [0.022, 0.012, 0.022]],
    ['holm', [0.5, 0.1, 0.4], [0.0275, 0.0275, 0.0275]],
    ['fixed-sequence', [], [0.02, 0.02, 0.02]],
    ['fallback', [0.7, 0.2, 0.1], [0.02 / 0.7, 0.02, 0.02 / 0.7]],
  ])('%s %j', (preset, weights, wanted) => expectClose(adjusted(run(p, { preset }, weights)), wanted, 1e-15));
});

describe('Jennison 2022, 3.2 to 3.4', () => {
  test('Bonferroni does not recycle, and Holm does', () => {
    expect(rejected(run([0.0125, 0.025], { preset: 'bonferroni' }))).toEqual([true, false]);
    expect(rejected(run([0.0125, 0.025], { preset: 'holm' }))).toEqual([true, true]);
  });

  test('a closed gate keeps even p = 0 from being tested', () => {
    expect(rejected(run([0.026, 0], { preset: 'fixed-sequence' }))).toEqual([false, false]);
  });

  test('if P₁ and P₃ are at most α/2, H₂ is tested at α', () => {
    const graph = {
      transitions: [
        [0, 0, 1],
        [0, 0, 1],
        [0.5, 0.5, 0],
      ],
    };
    expect(rejected(run([0.0125, 0.025, 0.0125], graph, [0.5, 0.5, 0]))).toEqual([true, true, true]);
    expect(rejected(run([0.0125, 0.025, 0.013], graph, [0.5, 0.5, 0]))).toEqual([true, false, false]);
  });

  test('tiny edges put both primary endpoints before the secondary one', () => {
    const graph = {
      transitions: [
        [0, 1, 1e-12],
        [1, 0, 1e-12],
        [0, 0, 0],
      ],
    };
    expect(rejected(run([0.01, 0.03, 0.001], graph, [0.5, 0.5, 0]))).toEqual([true, false, false]);
    expect(rejected(run([0.01, 0.02, 0.025], graph, [0.5, 0.5, 0]))).toEqual([true, true, true]);
  });
});

test.each([1e-5, 1e-12, 1e-100])('edges of %f and three times it share all of α as 1 to 3', (edge) => {
  const transitions = [
    [0, 1 - 4 * edge, edge, 3 * edge],
    [1, 0, 0, 0],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ];
  expectClose(
    run([0, 0, 1, 1], { transitions }, [0.5, 0.5, 0, 0]).steps[1].after.weights,
    [0, 0, 0.25, 0.75],
    1e-15,
  );
});

test('a p-value on its level rejects at every step of Holm’s procedure, and one just above does not', () => {
  for (const count of [3, 7, 10, 49, 50]) {
    const p = Array.from({ length: count }, (_, i) => 0.025 / (count - i));
    const answer = run(p, { preset: 'holm' });
    expect(answer.steps).toHaveLength(count);
    expect(Math.max(...adjusted(answer))).toBeLessThanOrEqual(0.025);
    expect(
      run(
        p.map((value) => value * (1 + 1e-12)),
        { preset: 'holm' },
      ).steps,
    ).toEqual([]);
  }
});

test('it is the closed test whose weights are a Markov chain’s chances of absorption', () => {
  const shares = fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 5, maxLength: 5 });
  const four = (item) => fc.array(item, { minLength: 4, maxLength: 4 });
  // The fifth share goes nowhere.
  const scaled = (row: number[]) =>
    row.slice(0, 4).map((share) => share / (row.reduce((a, b) => a + b) || 1));
  fc.assert(
    fc.property(
      shares,
      four(shares),
      four(fc.integer({ min: 1, max: 500 })),
      (start, rows: number[][], thousandths: number[]) => {
        const p = thousandths.map((value) => value / 1000);
        const transitions = rows.map((row, i) => scaled(row.with(i, 0)));
        const wanted = [0, 0, 0, 0];
        for (let set = 1; set < 16; set++) {
          const members = [0, 1, 2, 3].filter((i) => set & (1 << i));
          let held = scaled(start);
          for (let step = 0; step < 600; step++) {
            const moved = (i: number, j: number) =>
              members.includes(i) ? Number(i === j) : transitions[i][j];
            held = held.map((_, j, before) =>
              before.reduce((total, weight, i) => total + weight * moved(i, j), 0),
            );
          }
          const setP = Math.min(1, ...members.map((i) => p[i] / held[i]));
          for (const i of members) wanted[i] = Math.max(wanted[i], setP);
        }
        expectClose(adjusted(run(p, { transitions }, scaled(start))), wanted, 1e-8);
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

test('levels sent as weights, and a hypothesis that nothing reaches, are warned of', () => {
  const answer = run([0.01, 0], { preset: 'bonferroni' }, [0.025, 0]);
  expect(answer.warnings.map(({ code }) => code)).toEqual(['alpha-unused', 'unreachable-hypothesis']);
  expect(answer.hypotheses[1]).toMatchObject({ rejected: false, adjustedP: 1, level: 0 });
});
