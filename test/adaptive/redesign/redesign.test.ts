import { expect, test } from 'vitest';
import { DelayedRedesignRequest, RedesignRequest } from '../../../schemas/adaptive/redesign.ts';
import { AnalysisRequest } from '../../../schemas/analysis/analysis-request.ts';
import { DelayedRequest } from '../../../schemas/delayed/request.ts';
import { redesignDelayed } from '../../../src/adaptive/redesign/delayed.ts';
import { redesign } from '../../../src/adaptive/redesign/redesign.ts';
import { analyse } from '../../../src/analysis/analyse.ts';
import { planDelayed } from '../../../src/delayed/planning/design.ts';
import { normaliseDelayed } from '../../../src/delayed/spec.ts';
import { density, upperQuantile, upperTail } from '../../../src/numerics/normal.ts';
import { integrate } from '../../../src/numerics/quadrature.ts';
import { Random } from '../../../src/numerics/random.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design as designOf } from '../../support/design.ts';
import { caller, expectRefusal, pluck } from '../support.ts';

const redesigner = (design) => caller(RedesignRequest, (request) => redesign(design, request));
const endpoint = { type: 'canonical', theta: 0.3 };

test('with one look left the conditional error and the size have closed forms', () => {
  const design = designOf({ looks: 2, endpoint: { type: 'normal', difference: -0.4, sd: 2 } });
  const answer = redesigner(design)({ looks: [{ fraction: 0.5, z: 1.1 }], targetPower: 0.8, effect: -0.3 });
  const needed = design.looks[1].efficacy.z * Math.SQRT2 - 1.1;
  expectClose(answer.conditionalError, upperTail(needed), 1e-9);
  expectClose(answer.remaining.sampleSize.max, (16 * (needed + 0.8416212336) ** 2) / 0.09, 1e-4);
  expect(codes(answer)).toEqual([]);
});

test.each([
  [{}, 2.4],
  [{ futility: { family: 'fixed', values: [0, 0.5], binding: true } }, 1.7],
])('a redesign that changes nothing gives the ordinary inference: %j', (more, z) => {
  const design = designOf({ looks: 3, efficacy: { family: 'pocock' }, endpoint, ...more });
  const looks = [0.9, 1.4, z].map((value, k) => ({ fraction: (k + 1) / 3, z: value }));
  const { analysis } = redesigner(design)({
    looks: looks.slice(0, 2),
    maxInformation: design.information.max / 3,
    newData: { looks: looks.slice(2), includesEarlier: true },
  });
  const usual = caller(AnalysisRequest, (request) => analyse(design, request))({ looks });
  expect(analysis.decision).toBe(usual.decision);
  for (const field of ['p', 'lower', 'upper', 'medianUnbiased', 'mle'])
    expectClose(analysis.inference[field], usual.inference[field], 1e-6, field);
});

/** Proschan and Hunsberger's worst size for a naive final test, with more looks when the trial looks poor. */
const hostile = (z: number) => ({
  maxInformation: 100 * Math.min(50, Math.max(0.01, z > 0 ? (1.99 / z) ** 2 - 1 : 50)),
  newLooks: z < 1 ? 3 : 1,
  efficacy: { family: 'pocock' },
});

test('alpha holds in a simulation under a rule that breaks the naive test', () => {
  const design = designOf({ looks: 3, maxInformation: 300, endpoint });
  const changed = redesigner(design);
  const random = new Random(11, 0);
  const [strata, runs] = [500, 1000];
  let [rejected, naive] = [0, 0];
  for (let stratum = 0; stratum < strata; stratum++) {
    const z = upperQuantile((stratum + 0.5) / strata);
    const { remaining } = changed({ looks: [{ fraction: 1 / 3, z }], ...hostile(z) });
    for (let run = 0; run < runs; run++) {
      let [score, information, crossed] = [0, 0, false];
      for (const look of remaining.looks) {
        score += Math.sqrt(look.information - information) * random.normal();
        information = look.information;
        crossed ||= score / Math.sqrt(information) >= look.efficacy.z;
      }
      rejected += Number(crossed);
      naive += Number((10 * z + score) / Math.sqrt(100 + information) >= design.looks[2].efficacy.z);
    }
  }
  expectClose(rejected / (strata * runs), 0.025, 4 * Math.sqrt(0.025 / (strata * runs)));
  expect(naive / (strata * runs)).toBeGreaterThan(0.05);
});

test('under that rule the median-unbiased estimate and the limits keep their levels in a simulation', () => {
  const changed = redesigner(designOf({ looks: 3, alpha: 0.2, maxInformation: 300, endpoint }));
  const random = new Random(4, 0);
  const theta = 0.05;
  const errors = { lower: 0, medianUnbiased: 0, upper: 0 };
  const runs = 400;
  const design = designOf({ looks: 3, alpha: 0.2, maxInformation: 300, endpoint });
  for (let run = 0; run < runs; run++) {
    const looks = [{ fraction: 1 / 3, z: 10 * theta + random.normal() }];
    const request = { looks, ...hostile(looks[0].z), newLooks: 1 };
    const newData = {
      looks: [{ fraction: 1, z: theta * Math.sqrt(request.maxInformation) + random.normal() }],
    };
    const { inference } =
      looks[0].z >= design.looks[0].efficacy.z
        ? caller(AnalysisRequest, (sent) => analyse(design, sent))({ looks })
        : changed({ ...request, newData }).analysis;
    for (const field of Object.keys(errors)) errors[field] += Number(inference[field] > theta) / runs;
  }
  expectClose(Object.values(errors), [0.2, 0.5, 0.8], 3 * Math.sqrt(0.25 / runs));
});

test('p is alpha exactly on a bound of the new design', () => {
  const changed = redesigner(designOf({ looks: 4, endpoint }));
  const request = { looks: [{ fraction: 0.3, z: 0.8 }], newLooks: 2, targetPower: 0.9, effect: 0.2 };
  const bound = column(changed(request).remaining, 'efficacy')[1];
  const newData = {
    looks: [
      { fraction: 0.5, z: 1 },
      { fraction: 1, z: bound - 1e-9 },
    ],
  };
  const { inference } = changed({ ...request, newData }).analysis;
  expectClose([inference.p, inference.lower], [0.025, 0], 1e-7);
});

test('what cannot be redesigned is refused', () => {
  const request = { looks: [{ fraction: 0.5, z: 1 }], targetPower: 0.9 };
  const changed = redesigner(designOf({ looks: 2, endpoint }));
  expectRefusal(() => redesigner(designOf({ looks: 2, sides: 2 }))(request), '', 'no-answer');
  expectRefusal(() => redesigner(designOf({ looks: 2, harm: { alpha: 0.05 } }))(request), '', 'no-answer');
  expectRefusal(() => changed({ ...request, looks: [{ fraction: 0.5, z: 4 }] }), '/looks/0', 'no-answer');
  const margins = { type: 'normal', difference: 0, sd: 1, equivalence: { lower: -0.5, upper: 0.5 } };
  const plain = designOf({ looks: 2 });
  expectRefusal(
    () => redesigner({ ...plain, spec: { ...plain.spec, endpoint: margins } })(request),
    '',
    'no-answer',
  );
  expectRefusal(() => changed({ ...request, effect: -0.1 }), '/effect');
  expectRefusal(() => changed({ ...request, maxInformation: 10 }), '/targetPower');
});

const delayed = caller(DelayedRequest, (request) => planDelayed(normaliseDelayed(request)))({
  looks: [{ observed: 28, pipeline: 16 }, { observed: 54, pipeline: 16 }, { observed: 96 }],
  maxSampleSize: 96,
  endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
});
const redesignedDelayed = (z: number, more: object) =>
  caller(DelayedRedesignRequest, (request) => redesignDelayed(delayed, request))({
    looks: [{ z, sampleSize: 28, pipeline: 16 }],
    ...more,
  });

test('with a delayed response the conditional errors average to the alpha that is left, by quadrature', () => {
  const errorAt = (z: number) => redesignedDelayed(z, { maxSampleSize: 200 }).conditionalError;
  const [first] = delayed.looks;
  const mean = integrate((z) => density(z) * errorAt(z), -4, first.efficacy.z, 30, 1);
  expectClose(mean, 0.025 - first.efficacy.spent, 1e-6);
});

test('with a delayed response the new data always hold the pipeline', () => {
  const answer = redesignedDelayed(2.5, { targetPower: 0.6 });
  expectClose(answer.remaining.sampleSize.max, 16, 1e-6);
  expect(codes(answer)).toContain('size-at-floor');
  expectRefusal(() => redesignedDelayed(1, { maxSampleSize: 10 }), '/maxSampleSize', 'no-answer');
});

// The z values are those of a trial with sd 2, so its estimates and standard errors must give the same answer.
test('after a new variance, every form of the looks gives the same analysis', () => {
  const design = designOf({ looks: 3, endpoint: { type: 'normal', difference: 0.4, sd: 1 } });
  const bare = (sampleSize, z) => ({ sampleSize, z });
  const measured = (n, z) => ({ estimate: (4 * z) / Math.sqrt(n), standardError: 4 / Math.sqrt(n) });
  const both = (sampleSize, z) => ({ sampleSize, ...measured(sampleSize, z) });
  const answerTo = (form, includesEarlier: boolean) => {
    const since = (n, z) =>
      includesEarlier
        ? form(90 + n, (1.2 * Math.sqrt(90) + z * Math.sqrt(n)) / Math.sqrt(90 + n))
        : form(n, z);
    const { analysis, usedSize } = redesigner(design)({
      looks: [form(90, 1.2)],
      newLooks: 2,
      maxSampleSize: 800,
      nuisance: { sd: 2 },
      newData: { looks: [since(400, 1.9), since(800, 2.2)], includesEarlier },
    });
    expectClose(usedSize, 90, 1e-6);
    expectClose(pluck(analysis.looks, 'fraction'), [0.5, 1], 1e-9);
    expectClose(analysis.inference.mle, (4 * (1.2 * Math.sqrt(90) + 2.2 * Math.sqrt(800))) / 890, 1e-9);
    return [analysis.inference.lower, analysis.inference.upper];
  };
  for (const includesEarlier of [false, true]) {
    expectClose(answerTo(bare, includesEarlier), answerTo(both, false), 1e-6);
    expectClose(answerTo(measured, includesEarlier), answerTo(measured, false), 1e-6);
  }
});
