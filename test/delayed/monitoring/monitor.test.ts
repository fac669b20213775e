import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codes, column, expectClose } from '../../support/close.ts';
import { boundsOf, CHOLESTEROL, delayed, rhoFamily, slowRejections } from '../../support/delayed.ts';
import { between } from '../../support/random.ts';
import { total } from '../../support/slow-integrator.ts';

const spending = delayed({ ...CHOLESTEROL, ...rhoFamily(1.345) });
const optimal = delayed({ ...CHOLESTEROL, minimize: { type: 'normal-prior' } });
const held = delayed({ ...CHOLESTEROL, minimize: { type: 'normal-prior' }, holdDecisionBounds: true });
const designs = Object.entries({ spending, optimal, held });

const Z_ALPHA = 1.959963984540054;
const allBounds = (answer) =>
  answer.looks.map((look) => [look.efficacy?.z, look.futility?.z, look.decisionZ]);
const slowAlpha = ({ rejectsAfterFutility }, looks) =>
  slowRejections(looks, 0, { obeyFutility: rejectsAfterFutility, afterFutility: rejectsAfterFutility });

test.each(designs)('on plan, the %s design has its planned bounds', (_, design) => {
  const answer = boundsOf(design, { looks: [{ sampleSize: 28 }, { sampleSize: 54 }, { sampleSize: 96 }] });
  expectClose(allBounds(answer), allBounds(design), 1e-8);
  expectClose(answer.attainedPower, design.power, 1e-8);
  expect(codes(answer)).toContain('pipeline-assumed');
});

test.each(designs)('off plan, the %s design holds α, and no look depends on a later one', (_, design) => {
  const look = (from: number, to: number) =>
    fc.record({ sampleSize: between(from, to), pipeline: between(2, 22) });
  fc.assert(
    fc.property(look(15, 35), look(40, 55), look(60, 72), between(85, 110), (one, two, three, end) => {
      const answer = boundsOf(design, { looks: [one, two, three, { sampleSize: end }], final: true });
      const alpha = total(slowAlpha(design, answer.looks));
      if (design === held && answer.looks[3].decisionZ === Z_ALPHA) expect(alpha).toBeLessThan(0.025);
      else expectClose(alpha, 0.025, 1e-9);
      expectClose(allBounds(boundsOf(design, { looks: [one, two] })), allBounds(answer).slice(0, 2), 1e-9);
      if (design === held)
        for (const { decisionZ } of answer.looks) expect(decisionZ).toBeGreaterThanOrEqual(Z_ALPHA);
    }),
    { seed: 3, numRuns: 5 },
  );
});

const SO_FAR = [
  { sampleSize: 30, pipeline: 16 },
  { sampleSize: 56, pipeline: 16 },
];

test('a short pipeline raises the decision bound to spend the same α (Jennison 2022, 2.2)', () => {
  const answer = boundsOf(spending, { looks: SO_FAR, withPipeline: { sampleSize: 64 } });
  expect(answer.looks[1].decisionZ).toBeGreaterThan(Z_ALPHA + 0.01);
  expect(answer.looks[1].withPipeline.sampleSize).toBe(64);
  expectClose(total(slowAlpha(spending, answer.looks)), 0.025 * (56 / 96) ** 1.345, 1e-10);
  const predicted = boundsOf(spending, { looks: SO_FAR });
  for (const side of ['efficacy', 'futility'] as const)
    expect(column(answer, side)).toEqual(column(predicted, side));
});

test('a long pipeline leaves it at the fixed-sample value', () => {
  const answer = boundsOf(spending, { looks: SO_FAR, withPipeline: { sampleSize: 80 } });
  expectClose(answer.looks[1].decisionZ, Z_ALPHA, 1e-12);
});

test('if no pipeline comes, the decision bound is the ordinary spending bound', () => {
  const answer = boundsOf(spending, { looks: SO_FAR.slice(0, 1), withPipeline: { sampleSize: 30 } });
  expectClose(answer.looks[0].decisionP, 0.025 * (30 / 96) ** 1.345, 1e-11);
});

test.each(designs)('no pipeline that comes lets the %s design spend more than was allotted', (_, design) => {
  const allotted = slowAlpha(design, boundsOf(design, { looks: SO_FAR }).looks)[1];
  for (const sampleSize of [56, 58, 66, 80, 120]) {
    const { looks } = boundsOf(design, { looks: SO_FAR, withPipeline: { sampleSize } });
    expect(slowAlpha(design, looks)[1]).toBeLessThan(allotted + 1e-10);
  }
});

test.each(designs)('a look of the %s design by which recruitment is complete has no bounds', (_, design) => {
  const answer = boundsOf(design, {
    looks: [...SO_FAR, { sampleSize: 85, pipeline: 11 }, { sampleSize: 96 }],
  });
  expect(answer.looks[2]).toMatchObject({ efficacy: null, futility: null, decisionZ: null });
  expect(codes(answer)).toContain('recruitment-complete');
  const without = boundsOf(design, { looks: [...SO_FAR, { sampleSize: 96 }] });
  expectClose(answer.looks[3].decisionZ, without.looks[2].decisionZ, 1e-9);
});

test('a pipeline is in the measure of its look', () => {
  const inSubjects = allBounds(boundsOf(spending, { looks: [{ sampleSize: 24, pipeline: 12 }] }));
  for (const look of [
    { fraction: 0.25, pipeline: 0.125 },
    { information: 3, pipeline: 1.5 },
    { sampleSize: { control: 12, treatment: 12 }, pipeline: 12 },
  ]) {
    expectClose(allBounds(boundsOf(spending, { looks: [look] })), inSubjects, 1e-10);
  }
});

test('a shorter pipeline than planned costs an optimal design little power', () => {
  const looks = [0.2, 0.4, 0.6, 1].map((observed) => ({ observed, pipeline: observed < 1 ? 0.25 : 0 }));
  const design = delayed({
    looks,
    minimize: { effects: [1] },
    inflationFactor: 1.1,
    holdDecisionBounds: true,
  });
  for (const share of [0, 0.5]) {
    const answer = boundsOf(design, {
      looks: looks.map(({ observed, pipeline }) => ({ fraction: observed, pipeline: share * pipeline })),
    });
    expectClose(total(slowAlpha(design, answer.looks)), 0.025, 1e-9);
    expectClose(total(slowRejections(answer.looks, design.drift, { afterFutility: true })), 0.9, 0.01);
  }
});

test('pipelines that look miscounted are flagged or refused', () => {
  expect(codes(boundsOf(spending, { looks: SO_FAR, withPipeline: { sampleSize: 80 } }))).toEqual([]);
  const twice = boundsOf(spending, { looks: SO_FAR, withPipeline: { sampleSize: 56 + 72 } });
  expect(codes(twice)).toEqual(['pipeline-unexpected']);
  const recruited = boundsOf(spending, { looks: [{ sampleSize: 30, pipeline: 56 }, SO_FAR[1]] });
  expect(codes(recruited)).toContain('recruited-falls');
  expect(() => boundsOf(spending, { looks: SO_FAR, withPipeline: { sampleSize: 16 } })).toThrow(
    /must count the responses of that look/,
  );
});
