// A release that issued other bounds than this one would: they stand, and α still holds.
import { expect, test } from 'vitest';
import { kindNamed, normalise, plan } from '../../src/kinds/dispatch.ts';
import { analyseTrial, issueLook } from '../../src/kinds/trials.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { slowCrossing } from '../support/slow-integrator.ts';

const FRACTIONS = [0.35, 0.7, 1];
const total = (chances: number[]) => chances.reduce((a, b) => a + b);

/** A trial whose first bounds were issued `shift` away from ours. */
function run(kindName: string, request: object, shift: number, extra = {}) {
  const kind = kindNamed(kindName);
  const spec = normalise(kind, validatorFor(kind.request)(request));
  const design = { ...plan(kind, { id: 'a', engine: '1', methodRevision: 2 }, spec), issued: [] };
  for (const fraction of FRACTIONS) {
    const look = issueLook(design, { fraction, final: fraction === 1, ...(fraction < 1 && extra) });
    for (const side of look.look === 1 ? ['efficacy', 'futility', 'harm'] : [])
      if (look[side]) look[side].z += shift;
    design.issued.push(look);
  }
  return design;
}

const bounds = ({ issued }, side: string) => issued.map((look) => look[side]?.z ?? null);

const ORDINARY = [
  { efficacy: { family: 'lan-demets-pocock' } },
  { efficacy: { family: 'pocock' }, looks: FRACTIONS },
  { efficacy: { family: 'haybittle-peto' } },
  { efficacy: { family: 'kim-demets', rho: 2 }, sides: 2, alpha: 0.05 },
  { efficacy: { family: 'kim-demets', rho: 2 }, futility: { family: 'kim-demets', rho: 2, binding: true } },
  {
    futility: { family: 'kim-demets', rho: 2, binding: false },
    harm: { family: 'kim-demets', rho: 1, alpha: 0.1 },
  },
];

test.each(ORDINARY.flatMap((request) => [-0.2, 0.2].map((shift) => [request, shift])))(
  '%j, issued %d away, has its α by the slow integrator',
  (request, shift) => {
    const design = run('group-sequential', { looks: 3, ...request }, shift);
    const futility = request.futility?.binding ? bounds(design, 'futility') : undefined;
    const rule = {
      sides: request.sides,
      information: FRACTIONS,
      efficacy: bounds(design, 'efficacy'),
      futility,
    };
    expect(total(slowCrossing(rule, 0).benefit)).toBeCloseTo(0.025, 9);
    if (!request.harm) return;
    const mirrored = { information: FRACTIONS, efficacy: bounds(design, 'harm').map((z) => -z) };
    expect(total(slowCrossing(mirrored, 0).benefit)).toBeCloseTo(0.1, 9);
  },
);

test('a first bound that overspent the second look’s share leaves that look none', () => {
  const design = run('group-sequential', { looks: 3 }, -1.3);
  expect(design.issued[1].efficacy).toBeNull();
  expect(
    total(slowCrossing({ information: FRACTIONS, efficacy: bounds(design, 'efficacy') }, 0).benefit),
  ).toBeCloseTo(0.025, 9);
});

const looks = [{ observed: 0.3, pipeline: 0.2 }, { observed: 0.6, pipeline: 0.2 }, { observed: 1 }];
const efficacy = { family: 'kim-demets', rho: 2 };

test.each([
  ['optimal', { looks: 3 }, {}],
  ['multi-arm', { treatments: 2, looks: 3, efficacy }, {}],
  ['delayed-response', { looks, efficacy }, { pipeline: 0.15 }],
  ['delayed-response', { looks, minimize: {} }, { pipeline: 0.15 }],
])('a %s design %j spends its α after a bound that was too low', (kind, request, extra) => {
  const [shifted, plain] = [-0.2, 0].map((shift) => run(kind, request, shift, extra).issued);
  expect(shifted[1].efficacy.z).toBeGreaterThan(plain[1].efficacy.z + 0.005);
  expect(shifted[2].efficacy.spent).toBeCloseTo(0.025, 6);
});

test.each([-0.2, 0.2])('the decision and the repeated p-value go by a bound issued %d away', (shift) => {
  const design = run('group-sequential', { looks: 3, efficacy }, shift);
  const issued = design.issued.slice(0, 1);
  for (const beyond of [-0.05, 0.05]) {
    const request = { looks: [{ fraction: 0.35, z: issued[0].efficacy.z + beyond }], fractionBy: 'count' };
    const { decision, looks } = analyseTrial('analyses', { ...design, issued }, request);
    expect([decision === 'stop-efficacy', looks[0].repeatedP < 0.025]).toEqual([beyond > 0, beyond > 0]);
  }
});
