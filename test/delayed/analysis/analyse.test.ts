import { expect, test } from 'vitest';
import { AnalysisRequest } from '../../../schemas/analysis/analysis-request.ts';
import { analyse } from '../../../src/analysis/analyse.ts';
import { Random } from '../../../src/numerics/random.ts';
import { validatorFor } from '../../../src/service/validation/validator.ts';
import { codes, expectClose } from '../../support/close.ts';
import {
  analysisOf,
  boundsOf,
  CHOLESTEROL,
  delayed,
  rhoFamily,
  withPipeline,
} from '../../support/delayed.ts';
import { design } from '../../support/design.ts';
import { normalTail } from '../../support/slow-integrator.ts';

const spending = delayed({ ...CHOLESTEROL, ...rhoFamily(1.345) });
const efficacyOnly = delayed({ ...CHOLESTEROL, efficacy: rhoFamily(1.345).efficacy });
const optimal = delayed({ ...CHOLESTEROL, minimize: { type: 'normal-prior' } });

/** A request with these z values at the planned looks, and `late` with the pipeline. */
function trial(statistics: number[], late?: number) {
  const looks = statistics.map((z, k) => ({ z, sampleSize: [28, 54, 96][k], pipeline: k < 2 ? 16 : 0 }));
  return {
    looks,
    withPipeline: late === undefined ? undefined : { z: late, sampleSize: looks.at(-1).sampleSize + 16 },
  };
}

/** One trial at the planned looks, drawn from the definition, with the information 1/8 a subject. */
function simulate(
  plan,
  effect: number,
  random: Random,
  from = { k: -1, information: 0, score: 0 },
  obey = true,
) {
  let { information, score } = from;
  const zAt = (next: number) => {
    score += effect * (next - information) + Math.sqrt(next - information) * random.normal();
    information = next;
    return score / Math.sqrt(next);
  };
  const statistics = [];
  for (const look of plan.looks.slice(from.k + 1)) {
    const z = zAt(look.information);
    statistics.push(z);
    const futile = look.look < 3 && obey && z <= look.futility?.z;
    if (look.look < 3 && z < look.efficacy.z && !futile) continue;
    const late = zAt(look.withPipeline.information);
    const rejected = late >= look.decisionZ && (!futile || plan.rejectsAfterFutility);
    const mle = score / information;
    return { k: look.look - 1, statistics, late, futile, rejected, mle };
  }
}

const mean = (count: number, draw: () => number) => {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += draw();
  return sum / count;
};

test('a stop waits for the pipeline, which then decides', () => {
  expect(analysisOf(spending, trial([1.2])).decision).toBe('continue');
  const waiting = analysisOf(spending, trial([1.2, 2.4]));
  expect(waiting).toMatchObject({
    decision: 'await-pipeline',
    looks: [{ crossed: null }, { crossed: 'efficacy' }],
  });
  expect(waiting.inference).toBeUndefined();
  // Z̃ √8.75 = Z √6.75 + N(2θ, 2).
  const passing = (effect) =>
    normalTail((1.959963984540054 * Math.sqrt(8.75) - 2.4 * Math.sqrt(6.75) - 2 * effect) / Math.SQRT2);
  expectClose(Object.values(waiting.conditionalPower), [1, 2.4 / Math.sqrt(6.75), 0].map(passing), 1e-10);

  expect(analysisOf(spending, trial([1.2, 2.4], 2.1))).toMatchObject({
    decision: 'stop-efficacy',
    withPipeline: { reversal: false },
  });
  const reversed = analysisOf(spending, trial([1.2, 2.4], 1.9));
  expect(reversed).toMatchObject({ decision: 'stop-futility', withPipeline: { reversal: true } });
  expect(codes(reversed)).toContain('decision-reversed');
});

test('only the optimal design may reject after a stop for futility', () => {
  expect(analysisOf(spending, trial([-1])).decision).toBe('stop-futility');
  const barred = analysisOf(spending, trial([-1], 2.5));
  expect([barred.decision, ...codes(barred)]).toEqual([
    'stop-futility',
    'no-rejection-after-futility',
    'estimate-outside-interval',
  ]);
  expect(analysisOf(optimal, trial([-1])).decision).toBe('await-pipeline');
  expect(analysisOf(optimal, trial([-1], 2.5))).toMatchObject({
    decision: 'stop-efficacy',
    withPipeline: { reversal: true },
  });
});

test('recruitment goes on past a non-binding futility bound, and past no other', () => {
  expect(codes(analysisOf(spending, trial([-1, 1])))).toContain('futility-overruled');
  expect(() => analysisOf(optimal, trial([-1, 1]))).toThrow(/stopped at look 1/);
  expect(() => analysisOf(spending, trial([3, 1]))).toThrow(/stopped at look 1/);
  expect(() => analysisOf(spending, trial([1], 2.5))).toThrow(/crossed no bound/);
});

test.each([[[3]], [[-1]], [[1, 2.9]], [[1, 0]], [[1, 1.5, 2.3]], [[-1, 1.5, 1]]])(
  'with no pipeline, the inference after %j is that of the ordinary design',
  (statistics) => {
    const looks = statistics.map((z, k) => ({ z, sampleSize: [28, 54, 96][k] }));
    const terms = { ...CHOLESTEROL, ...rhoFamily(2) };
    const ordinary = analyse(
      design({ ...terms, looks: [28, 54, 96] }),
      validatorFor(AnalysisRequest)({ looks }),
    );
    const answer = analysisOf(delayed({ ...terms, looks: withPipeline([28, 54, 96], 0) }), { looks });
    expect(answer.decision).toBe(ordinary.decision);
    const { upper, withFutility, ...others } = answer.inference;
    expectClose(Object.values(withFutility), Object.values(ordinary.inference.withFutility), 1e-8);
    for (const [name, value] of Object.entries(others))
      expectClose(value, ordinary.inference[name], 1e-8, name);
    // The ordinary upper limit counts no earlier futility bound.
    const passedOne = statistics.slice(0, -1).some((z) => z > 0);
    if (passedOne) expect(upper).toBeGreaterThan(ordinary.inference.upper);
    else expectClose(upper, ordinary.inference.upper, 1e-8);
  },
);

test.each(Object.entries({ spending, optimal }))(
  '%s: p passes α at the decision bound, whatever pipeline came',
  (_, plan) => {
    for (const sampleSize of [60, 70, 85]) {
      const { looks } = trial([1, 2.6]);
      const sizes = looks.map(({ z: _z, ...size }) => size);
      const bound = boundsOf(plan, { looks: sizes, withPipeline: { sampleSize } }).looks[1].decisionZ;
      const [short, past] = [-1e-6, 1e-6].map((gap) =>
        analysisOf(plan, { looks, withPipeline: { z: bound + gap, sampleSize } }),
      );
      expect(past.inference.p).toBeLessThan(0.025);
      expect(past.inference.lower).toBeGreaterThan(0);
      expect(short.inference.p).toBeGreaterThan(0.025);
      expect(short.inference.p).toBeLessThan(0.1);
      expect(short.inference.lower).toBeLessThan(0);
    }
  },
);

/** The documented ordering, as a number. */
const rank = ({ k, late, futile, rejected }) =>
  late + (rejected ? 1000 - 100 * k : futile ? 100 * k - 1000 : 0);

test.each([
  ['a rejection', optimal, [1, 2.6], 2.2],
  ['a rejection after a futility stop', optimal, [1, 0.5], 1.9],
  ['a futility stop', optimal, [1, 0.2], 0.6],
  ['a reversal', optimal, [2.6], 1.2],
  ['a final analysis', optimal, [1, 1.5, 1.4], undefined],
  ['a reversal with no futility bound', efficacyOnly, [2.6], 1.8],
])('simulated trials exceed %s as often as its inference says', (_, plan, statistics, late) => {
  const { inference, looks, decision } = analysisOf(plan, trial(statistics, late));
  const futile = looks.at(-1).crossed === 'futility';
  const observed = rank({
    k: looks.length - 1,
    late: late ?? statistics[2],
    futile,
    rejected: decision === 'stop-efficacy',
  });
  const random = new Random(11, 0);
  const count = 100_000;
  const { p, lower, medianUnbiased, upper, mle, biasAdjusted } = inference;
  for (const [effect, chance] of [
    [0, p],
    [lower, 0.025],
    [medianUnbiased, 0.5],
    [upper, 0.975],
  ]) {
    const share = mean(count, () => Number(rank(simulate(plan, effect, random)) >= observed));
    expectClose(share, chance, 4 * Math.sqrt((chance * (1 - chance)) / count));
  }
  const bias = mean(count, () => simulate(plan, mle, random).mle) - mle;
  expectClose(biasAdjusted, mle - bias, (4 * 0.45) / Math.sqrt(count));
});

test.each([
  ['a later futility stop', [1, 0.5], 0.7],
  ['a reversal', [2.6], 1.5],
  ['a final analysis', [1, 1.5, 1.4], undefined],
])(
  'after %s, the upper limit keeps its level when a non-binding futility bound is obeyed',
  (_, statistics, late) => {
    const { inference, looks } = analysisOf(spending, trial(statistics, late));
    const futile = looks.at(-1).crossed === 'futility';
    const observed = rank({ k: looks.length - 1, late: late ?? statistics[2], futile, rejected: false });
    const random = new Random(13, 0);
    const share = mean(100_000, () => Number(rank(simulate(spending, inference.upper, random)) < observed));
    expectClose(share, 0.025, 0.002);
  },
);

test('a futility bound that was overruled does not count towards the upper limit', () => {
  const overruled = trial([-1, 0, 0.5]);
  expectClose(
    analysisOf(spending, overruled).inference.upper,
    analysisOf(efficacyOnly, overruled).inference.upper,
    1e-8,
  );
});

test.each(Object.entries({ spending, optimal }))(
  '%s: conditional power agrees with simulation',
  (_, plan) => {
    const { conditionalPower } = analysisOf(plan, trial([1.1]));
    const from = { k: 0, information: 3.5, score: 1.1 * Math.sqrt(3.5) };
    const random = new Random(12, 0);
    const share = (effect) =>
      mean(100_000, () => Number(simulate(plan, effect, random, from, plan === optimal).rejected));
    expectClose(Object.values(conditionalPower), [1, 1.1 / Math.sqrt(3.5), 0].map(share), 0.006);
  },
);

test('when lower is better, the inference is the mirror image', () => {
  const falling = delayed({
    ...CHOLESTEROL,
    ...rhoFamily(1.345),
    endpoint: { ...CHOLESTEROL.endpoint, difference: -1 },
  });
  const arms = (n: number, difference: number) => ({
    control: { n, mean: 10 },
    treatment: { n, mean: 10 + difference },
  });
  const sent = (sign: number) => ({
    looks: [{ ...arms(14, 1.5 * sign), pipeline: 16 }],
    withPipeline: arms(22, 1.1 * sign),
  });
  const [up, down] = [analysisOf(spending, sent(1)).inference, analysisOf(falling, sent(-1)).inference];
  expectClose(
    [down.p, down.lower, down.upper, down.mle, down.biasAdjusted],
    [up.p, -up.upper, -up.lower, -1.1, -up.biasAdjusted],
    1e-9,
  );
});

test('a pipeline of subjects is scaled by the information that the data show', () => {
  const looks = [{ estimate: 0.5, standardError: 0.5, sampleSize: 40, pipeline: 10 }];
  expectClose(
    analysisOf(spending, { looks, fractionBy: 'information' }).looks[0].withPipeline.information,
    5,
    1e-12,
  );
});

test('the decision analysis shows the subjects sent, whatever information they gave', () => {
  const answer = analysisOf(spending, {
    looks: [{ estimate: 1.5, standardError: 0.5, sampleSize: 40, pipeline: 10 }],
    withPipeline: { estimate: 1.2, standardError: 0.45, sampleSize: 50 },
    fractionBy: 'information',
  });
  expect([answer.withPipeline.sampleSize, answer.looks[0].withPipeline.sampleSize]).toEqual([50, 50]);
});
