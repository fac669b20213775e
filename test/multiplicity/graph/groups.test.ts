// Groups in a graph. Figures marked graphicalMCP are from its graph_test_closure and graph_calculate_power.
import { expect, test } from 'vitest';
import { GraphRequest } from '../../../schemas/multiplicity/graph.ts';
import { SequentialGraphRequest } from '../../../schemas/multiplicity/sequential-graph.ts';
import { GraphDecider } from '../../../src/multiplicity/graph/graph-decider.ts';
import { readGroups } from '../../../src/multiplicity/graph/groups.ts';
import { readGraph } from '../../../src/multiplicity/graph/read-graph.ts';
import { testGraph } from '../../../src/multiplicity/graph/test-graph.ts';
import { testSequentialGraph } from '../../../src/multiplicity/graph/test-sequential-graph.ts';
import { upperQuantile, upperTail } from '../../../src/numerics/normal.ts';
import { Random } from '../../../src/numerics/random.ts';
import { Cell } from '../../../src/simulation/tally.ts';
import { caller, expectRefusal, pluck } from '../../adaptive/support.ts';
import { codes, expectClose } from '../../support/close.ts';
import { expectNear, simulate } from '../../support/simulation.ts';

const graph = caller(GraphRequest, testGraph);
const sequential = caller(SequentialGraphRequest, testSequentialGraph);

const transitions = [
  [0, 0.5, 0.5, 0],
  [0.5, 0, 0, 0.5],
  [0, 1, 0, 0],
  [1, 0, 0, 0],
];
const nodes = [0.5, 0.5, 0, 0].map((weight, i) => ({ name: `H${i + 1}`, weight }));
const withP = (p: number[]) => nodes.map((node, i) => ({ ...node, p: p[i] }));
const pair = (rho: number) => [
  [1, rho],
  [rho, 1],
];
const mixed = [
  { hypotheses: ['H1', 'H2'], test: 'parametric', correlation: pair(0.5) },
  { hypotheses: ['H3', 'H4'], test: 'simes' },
];
const adjusted = (request: object) => pluck(graph(request).hypotheses, 'adjustedP');

test('adjusted p-values are graphicalMCP’s', () => {
  expectClose(
    adjusted({ hypotheses: withP([0.013, 0.02, 0.014, 0.009]), transitions, groups: mixed }),
    [0.0241384577, 0.0266666667, 0.0266666667, 0.0266666667],
    1e-9,
  );
  const simes = [{ hypotheses: pluck(nodes, 'name'), test: 'simes' }];
  expectClose(
    adjusted({ hypotheses: withP([0.018, 0.03, 0.02, 0.011]), transitions, groups: simes }),
    [0.03, 0.03, 0.03, 0.03],
    1e-12,
  );
});

test('one Hochberg group with equal weights is Hochberg’s step-up procedure', () => {
  const hypotheses = [0.011, 0.04, 0.019, 0.008].map((p, i) => ({ name: `H${i + 1}`, p }));
  const groups = [{ hypotheses: pluck(nodes, 'name'), test: 'hochberg' }];
  expectClose(adjusted({ preset: 'holm', hypotheses, groups }), [0.033, 0.04, 0.038, 0.032], 1e-12);
  expect(codes(graph({ preset: 'holm', hypotheses, groups }))).toEqual([]);
  expect(codes(graph({ hypotheses: withP([0.1, 0.1, 0.1, 0.1]), transitions, groups }))).toEqual([
    'hochberg-ignores-weights',
  ]);
});

test('groups that overlap, or lack their correlation, are refused', () => {
  const request = { hypotheses: withP([0.1, 0.1, 0.1, 0.1]), transitions };
  expectRefusal(() => graph({ ...request, groups: [mixed[1], mixed[1]] }), '/groups/1/hypotheses/0');
  expectRefusal(
    () => graph({ ...request, groups: [{ ...mixed[0], correlation: undefined }] }),
    '/groups/0/correlation',
  );
});

test.each([[undefined], [mixed]])('a simulation decides as the analysis does: %j', (groups) => {
  const design = { hypotheses: nodes, transitions };
  const decider = new GraphDecider(readGraph(design), readGroups(nodes, groups as never), 0.025);
  const random = new Random(1, 0);
  for (let run = 0; run < 60; run++) {
    const z = Float64Array.from(nodes, () => 2.25 + 0.25 * random.normal());
    const { hypotheses } = graph({ ...design, groups, hypotheses: withP([...z].map(upperTail)) });
    expect(decider.decide(z)).toBe(
      hypotheses.reduce((set, { rejected }, i) => set | (Number(rejected) << i), 0),
    );
  }
});

test('the power is graphicalMCP’s, from its own 100,000 trials', () => {
  const correlation = [
    [1, 0.5, 0.5, 0.25],
    [0.5, 1, 0.25, 0.5],
    [0.5, 0.25, 1, 0.5],
    [0.25, 0.5, 0.5, 1],
  ];
  const scenarios = [
    [0.8, 0.9, 0.7, 0.6],
    [0.025, 0.025, 0.025, 0.025],
  ].map((marginalPower) => ({ marginalPower, correlation }));
  const [power, error] = simulate({
    type: 'graph-power',
    design: { hypotheses: nodes, transitions, groups: mixed },
    scenarios,
    replicates: 100_000,
  }).scenarios;
  for (const [i, wanted] of [0.76485, 0.86932, 0.5543, 0.51255].entries())
    expectNear(power.hypotheses[i].reject, wanted, 0.002);
  expectNear(power.rejectAll, 0.41957, 0.002);
  expectNear(power.expectedRejections, 2.70102, 0.005);
  expectNear(error.familywiseError, 0.025);
});

test('with one look a sequential graph is the parametric graph', () => {
  const hypotheses = nodes.map((node, i) => ({
    ...node,
    looks: [{ fraction: 1, p: [0.013, 0.02, 0.004, 0.03][i] }],
  }));
  const answer = sequential({ hypotheses, transitions, groups: [mixed[0]] });
  expectClose(pluck(answer.hypotheses, 'adjustedP'), [0.0241384577, 0.0241384577, 0.0241384577, 0.03], 1e-6);
  expect(pluck(answer.steps, 'hypothesis')).toEqual(['H1', 'H3', 'H2']);
  expectRefusal(() => sequential({ hypotheses, transitions, groups: mixed }), '/groups/1/test');
});

test.each([false, true])(
  'a group whose members never hold weight together changes nothing, with lookBack %s',
  (lookBack) => {
    const hypotheses = [
      [0.02, 0.001],
      [0.001, 0.3],
    ].map((values, i) => ({
      name: `H${i + 1}`,
      looks: values.map((p, k) => ({ fraction: (k + 1) / 2, p })),
    }));
    const request = { preset: 'fixed-sequence', hypotheses, lookBack };
    const [plain, closed] = [sequential(request), sequential({ ...request, groups: [mixed[0]] })];
    expect(closed.steps).toEqual(plain.steps);
    expectClose(pluck(closed.hypotheses, 'adjustedP'), pluck(plain.hypotheses, 'adjustedP'), 1e-9);
  },
);

test('a subgroup and its population spend exactly alpha in a simulation of their events', () => {
  const events = { subgroup: [60, 200], everyone: [200, 400] };
  const hypotheses = Object.entries(events).map(([name, counts], i) => ({
    name,
    weight: [0.3, 0.7][i],
    efficacy: { family: 'lan-demets-pocock' },
    looks: counts.map((count) => ({ fraction: count / counts[1] })),
  }));
  const groups = [
    {
      hypotheses: Object.keys(events),
      test: 'parametric',
      correlationByLook: [pair(Math.sqrt(0.3)), pair(Math.sqrt(0.5))],
    },
  ];
  const { looks } = sequential({ alpha: 0.2, preset: 'holm', hypotheses, groups }).intersections[2];
  const bounds = looks.map(({ nominalLevels }) => nominalLevels.map(upperQuantile));
  const random = new Random(2, 0);
  const crossed = new Cell();
  for (let run = 0; run < 300_000; run++) {
    const [a, b, c, d] = [60, 140, 140, 60].map((added) => Math.sqrt(added) * random.normal());
    const z = [
      [a / Math.sqrt(60), (a + c) / Math.sqrt(200)],
      [(a + b) / Math.sqrt(200), (a + b + c + d) / 20],
    ];
    crossed.add(Number(z.some((values, k) => values.some((value, i) => value >= bounds[k][i]))));
  }
  expectNear(crossed.mean(), 0.2);
});
