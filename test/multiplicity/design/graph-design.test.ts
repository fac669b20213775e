import { describe, expect, test } from 'vitest';
import { SequentialGraphRequest } from '../../../schemas/multiplicity/sequential-graph.ts';
import { testSequentialGraph } from '../../../src/multiplicity/graph/test-sequential-graph.ts';
import { Random } from '../../../src/numerics/random.ts';
import { validatorFor } from '../../../src/service/validation/validator.ts';
import { design } from '../../support/design.ts';
import { analysed, changedGraph, graphDesign, PFS_OS } from '../../support/graph-design.ts';
import { normalTail, slowCrossing } from '../../support/slow-integrator.ts';

const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
const total = (chances: number[]) => chances.reduce((a, b) => a + b);
const planned = graphDesign(PFS_OS);

describe('the plan', () => {
  test.each([
    [0, 0, 0.005, [3.06865819, 2.600069891], [0.6929656792, 0.7658556739], 0.9460755933],
    [0, 1, 0.025, [2.364644434, 2.008518028], [0.7537993444, 0.8137764341], 0.9864276944],
    [
      1,
      0,
      0.02,
      [3.175295661, 2.532070352, 2.093767304],
      [0.6382312383, 0.746486087, 0.8151926881],
      0.9013854243,
    ],
  ])('hypothesis %i at level %i agrees with an independent quadrature', (i, l, level, z, effect, power) => {
    const row = planned.hypotheses[i].levels[l];
    expect([row.level, row.power]).toEqual(near([level, power], 7));
    expect(row.looks.map((look) => look.efficacy.z)).toEqual(near(z, 7));
    expect(row.looks.map((look) => look.efficacy.effect)).toEqual(near(effect, 7));
    expect(planned.warnings).toEqual([]);
  });

  const dated = {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 12,
    accrual: [{ duration: 18, rate: 20 }],
    followUp: 12,
  };

  test.each([
    { type: 'canonical', theta: 0.5 },
    { type: 'normal', difference: 0.3, sd: 1, allocationRatio: 2 },
    { type: 'binary', controlRate: 0.3, treatmentRate: 0.45 },
    dated,
  ])(
    '$type is sized at its first level, and keeps its size and its futility bound at the others',
    (endpoint) => {
      const own = { looks: 3, power: 0.85, endpoint, futility: { family: 'kim-demets', rho: 2 } };
      const { hypotheses } = graphDesign({
        preset: 'holm',
        hypotheses: [
          { name: 'a', design: own },
          { name: 'b', design: own },
        ],
      });
      const alone = design({ ...own, alpha: 0.0125 });
      const [first, full] = hypotheses[0].levels;
      expect(first.power).toBeCloseTo(0.85, 8);
      expect(full.looks.map((look) => [look.information, look.time])).toEqual(
        alone.looks.map((look) => [look.information, look.time]),
      );
      const rule = { information: alone.spec.looks, efficacy: full.looks.map((look) => look.efficacy.z) };
      expect(total(slowCrossing(rule, 0).benefit)).toBeCloseTo(0.025, 9);
      const futility = alone.looks.map((look) => look.futility.z).with(-1, null);
      expect(full.power).toBeCloseTo(total(slowCrossing({ ...rule, futility }, full.drift).benefit), 8);
      expect(full.drift).toBeCloseTo(alone.drift, 1);
    },
  );

  test('a delayed effect at calendar times, spent by the calendar, has at each level the design of that size', () => {
    const hazardRatios = [
      { from: 0, ratio: 1 },
      { from: 4, ratio: 0.6 },
    ];
    const endpoint = {
      type: 'survival',
      controlMedian: 12,
      accrual: [{ duration: 12, rate: 40 }],
      hazardRatios,
    };
    const own = { lookTimes: [18, 27, 36], spendingTimes: 'calendar', endpoint };
    const stored = graphDesign({
      preset: 'holm',
      hypotheses: ['a', 'b'].map((name) => ({ name, design: own })),
    });
    const { design: first, levels } = stored.hypotheses[0];
    expect(levels[1].power).toBeCloseTo(design({ ...own, maxSampleSize: first.sampleSize.max }).power, 8);
    // Half of the time has passed: 2 − 2Φ(z(α / 2) / √0.5).
    const spent = 2 * normalTail(2.241402727604947 * Math.SQRT2);
    const { hypotheses } = analysed(stored, { a: [{ events: 200, z: 1 }], b: [{ events: 200, z: 5 }] });
    expect([levels[1].looks[0].efficacy.p, hypotheses[0].looks[0].efficacy.p]).toEqual(
      near([spent, spent], 10),
    );
  });

  test('an edge of 1e-12 gives a level with bounds', () => {
    const hypotheses = [1, 0, 0].map((weight, i) => ({
      name: `H${i}`,
      weight,
      design: { looks: 2, maxInformation: 12 },
    }));
    const { levels } = graphDesign({
      hypotheses,
      transitions: [
        [0, 1, 1e-12],
        [0, 0, 1],
        [0, 1, 0],
      ],
    }).hypotheses[2];
    expect(levels.map(({ looks }) => looks[1].efficacy.spent / 0.025)).toEqual([
      expect.closeTo(1e-12, 18),
      expect.closeTo(1, 9),
    ]);
  });

  test('warns when one analysis is expected at two times', () => {
    const hypotheses = [12, 30].map((followUp) => ({
      name: `${followUp}`,
      design: { looks: 2, endpoint: { ...dated, followUp } },
    }));
    expect(graphDesign({ preset: 'holm', hypotheses }).warnings.map(({ code }) => code)).toEqual([
      'analysis-times-differ',
    ]);
  });

  test.each([
    [changedGraph(0, { weight: 0 }, { maxEvents: undefined, looks: 2 }), '/hypotheses/0/design'],
    [changedGraph(0, {}, { alpha: 0.01 }), '/hypotheses/0/design/alpha'],
    [changedGraph(0, {}, { sides: 2 }), '/hypotheses/0/design/sides'],
    [
      changedGraph(1, {}, { futility: { family: 'kim-demets', rho: 2, binding: true } }),
      '/hypotheses/1/design/futility/binding',
    ],
    [changedGraph(0, { analyses: undefined }), '/hypotheses/0/analyses'],
    [changedGraph(0, { analyses: [2, 2] }), '/hypotheses/0/analyses/1'],
    [changedGraph(1, { analyses: [1, 2] }), '/hypotheses/1/analyses'],
    [changedGraph(1, { analyses: [1, 2, 4] }), '/hypotheses'],
    [{ ...changedGraph(0, { weight: 0 }), preset: 'bonferroni' }, '/hypotheses/0/weight'],
  ])('refuses request %#, at its field', (request, pointer) => {
    expect(() => graphDesign(request)).toThrow(
      expect.objectContaining({ faults: [expect.objectContaining({ pointer })] }),
    );
  });
});

describe('an analysis', () => {
  const decisions = ({ decision, hypotheses }) => [decision, ...hypotheses.map((one) => one.decision)];
  const codes = ({ warnings }) => warnings.map(({ code }) => code);

  test('rejects survival only with the α of progression, in any form of look', () => {
    const OS = [{ events: 200, hazardRatio: Math.exp(-3.11 / Math.sqrt(50)) }];
    const alone = analysed(planned, { PFS: [{ events: 280, z: 3 }], OS });
    expect(decisions(alone)).toEqual(['continue', 'continue', 'continue']);
    expect(alone.hypotheses[1].conditionalPower.design).toBeGreaterThan(0.95);
    const passed = analysed(planned, { OS, PFS: [{ events: 280, p: 0.0002, pSides: 1 }] });
    expect(decisions(passed)).toEqual(['stop-efficacy', 'stop-efficacy', 'stop-efficacy']);
    expect(passed.hypotheses[1].looks[0]).toMatchObject({
      level: 0.025,
      efficacy: { z: expect.closeTo(3.045419545, 7) },
    });
    expect([codes(alone), codes(passed)]).toEqual([[], []]);
  });

  test('a max-combo hypothesis is judged by the largest of its components', () => {
    const weights = [0, 1].map((gamma) => ({ rho: 0, gamma }));
    const endpoint = {
      type: 'survival',
      hazardRatio: 0.7,
      controlMedian: 12,
      accrual: [{ duration: 12, rate: 40 }],
      test: { name: 'max-combo', weights },
    };
    const stored = graphDesign({
      hypotheses: [{ name: 'a', weight: 1, design: { lookTimes: [24, 36], endpoint } }],
    });
    const [{ events, efficacy }] = stored.hypotheses[0].levels[0].looks;
    const at = (z: number) => analysed(stored, { a: [{ events, components: [1, z] }] }).hypotheses[0];
    expect(at(efficacy.z + 0.01)).toMatchObject({ rejected: true, adjustedP: undefined });
    expect(at(efficacy.z - 0.01).rejected).toBe(false);
    expect(analysed(stored, { a: [{ events, z: 1 }] }).hypotheses[0].conditionalPower).toBeUndefined();
  });

  test('a final look is tested again with later α only by look-back', () => {
    const PFS = [
      { events: 280, z: 2 },
      { events: 380, z: 2.3 },
    ];
    const OS = [
      { events: 200, z: 1 },
      { events: 300, z: 1.5 },
      { events: 420, z: 2.5 },
    ];
    const back = graphDesign({ ...PFS_OS, lookBack: true });
    expect(decisions(analysed(back, { PFS, OS: OS.slice(0, 2) }))).toEqual([
      'continue',
      'await-alpha',
      'continue',
    ]);
    expect(analysed(back, { PFS, OS }).steps[1]).toMatchObject({ hypothesis: 'PFS', look: 3, crossedAt: 2 });
    const plain = analysed(planned, { PFS, OS });
    expect([decisions(plain), codes(plain)]).toEqual([
      ['stop-efficacy', 'stop-futility', 'stop-efficacy'],
      ['alpha-after-final-look'],
    ]);
    expect(codes(analysed(planned, { PFS: PFS.slice(0, 1), OS: OS.slice(0, 2) }))).toEqual(['look-missing']);
  });

  test('a hypothesis that no α can reach any more does not keep the trial going', () => {
    const gated = graphDesign({
      preset: 'fixed-sequence',
      hypotheses: PFS_OS.hypotheses.map(({ weight: _, ...one }) => one),
    });
    const OS = [
      { events: 200, z: 5 },
      { events: 300, z: 5 },
    ];
    expect(
      decisions(
        analysed(gated, {
          PFS: [
            { events: 280, z: 1 },
            { events: 380, z: 1 },
          ],
          OS,
        }),
      ),
    ).toEqual(Array(3).fill('stop-futility'));
  });

  test('nor does one whose gatekeeper has crossed its futility bound, unless that is overruled', () => {
    const { hypotheses } = changedGraph(0, {}, { futility: { family: 'fixed', values: [0] } });
    const gated = graphDesign({
      preset: 'fixed-sequence',
      hypotheses: hypotheses.map(({ weight: _, ...one }) => one),
    });
    const [futile, OS] = [{ events: 280, z: -0.5 }, [{ events: 200, z: 1 }]];
    expect(decisions(analysed(gated, { PFS: [futile], OS }))).toEqual(Array(3).fill('stop-futility'));
    const overruled = [futile, { events: 330, z: 1 }];
    expect(decisions(analysed(gated, { PFS: overruled, OS }))).toEqual(Array(3).fill('continue'));
  });

  test.each([false, true])(
    'agrees with the sequential graph on random trials off the plan, lookBack %s',
    (lookBack) => {
      const families = ['lan-demets-obrien-fleming', 'pocock', 'lan-demets-pocock'].map((family) => ({
        family,
      }));
      const nodes = [0.6, 0.4, 0].map((weight, i) => ({ name: `H${i}`, weight }));
      const shared = {
        lookBack,
        transitions: [
          [0, 0.5, 0.5],
          [0.3, 0, 0.7],
          [1, 0, 0],
        ],
      };
      const stored = graphDesign({
        ...shared,
        hypotheses: nodes.map((node, i) => ({
          ...node,
          design: { looks: 3, efficacy: families[i], maxInformation: 10 },
        })),
      });
      const random = new Random(16, Number(lookBack));
      let rejections = 0;
      for (let trial = 0; trial < 8; trial++) {
        const looks = nodes.map(() =>
          [0.33, 0.66, 1.06].map((at) => ({
            fraction: at + 0.015 * random.normal(),
            z: 2.2 + 0.5 * random.normal(),
          })),
        );
        const ours = analysed(stored, Object.fromEntries(nodes.map(({ name }, i) => [name, looks[i]])));
        const hypotheses = nodes.map((node, i) => ({
          ...node,
          efficacy: families[i],
          plannedLooks: 3,
          looks: looks[i],
        }));
        const theirs = testSequentialGraph(validatorFor(SequentialGraphRequest)({ ...shared, hypotheses }));
        expect(ours.hypotheses).toMatchObject(
          theirs.hypotheses.map(({ rejectedAt, level, adjustedP }) => ({
            rejectedAt,
            level,
            adjustedP: expect.closeTo(adjustedP, 9),
          })),
        );
        rejections += ours.steps.length;
      }
      expect(rejections).toBeGreaterThan(8);
    },
  );
});
