// Exact designs against a listing of every path, written apart from the product.
import betainc from '@stdlib/math-base-special-betainc';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseCounts } from '../../src/exact/analyse.ts';
import { monitorCounts } from '../../src/exact/monitor.ts';
import { expectClose } from '../support/close.ts';
import { between } from '../support/random.ts';
import { useService } from '../support/service.ts';
import { endings, exactDesign, meanOver } from './support.ts';

const rates = (controlRate: number, treatmentRate: number) => ({
  type: 'binary',
  controlRate,
  treatmentRate,
});
const SIMON = { alpha: 0.05, power: 0.8, search: 'optimal', endpoint: rates(0.2, 0.4) };
const VACCINE = { type: 'case-split', vaccineEfficacy: 0.6, nullEffect: 0.3 };
const rejected = (end) => end.rejects;
const sized = (sizes: number[]) => sizes.map((sampleSize) => ({ sampleSize }));

test('each spending bound is the boldest within its allowance, on plan and off it', () => {
  const sizes = fc
    .uniqueArray(fc.integer({ min: 8, max: 36 }), { minLength: 3, maxLength: 3 })
    .map((n) => n.sort((a, b) => a - b));
  const property = fc.property(
    between(0.25, 0.75),
    fc.boolean(),
    fc.boolean(),
    sizes,
    (reference, high, binding, actual) => {
      const target = reference + (high ? 0.2 : -0.2);
      const spending = { family: 'kim-demets', rho: 2 };
      const design = exactDesign({
        alpha: 0.1,
        power: 0.8,
        looks: [12, 24, 36],
        efficacy: spending,
        futility: { ...spending, binding },
        endpoint: rates(reference, target),
      });
      expectClose(
        design.attainedAlpha,
        meanOver(endings(design.looks, high, binding), reference, rejected),
        1e-13,
      );
      expectClose(design.power, meanOver(endings(design.looks, high), target, rejected), 1e-13);
      const { looks } = monitorCounts(design, { looks: sized(actual), final: true }).answer;
      looks.forEach((look, k) => {
        const allowed = 0.1 * (k === 2 ? 1 : look.fraction ** 2);
        const spentWith = (efficacy) =>
          meanOver(
            endings([...looks.slice(0, k), { ...look, efficacy }], high, binding),
            reference,
            rejected,
          );
        const count = look.efficacy ? look.efficacy.count + (high ? -1 : 1) : high ? actual[k] : 0;
        expect(spentWith(look.efficacy)).toBeLessThanOrEqual(allowed * (1 + 1e-11));
        if (count >= 0 && count <= actual[k]) expect(spentWith({ count })).toBeGreaterThan(allowed);
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test('Simon’s design stands on plan, and holds α at any other sizes', () => {
  const design = exactDesign(SIMON);
  const at = (sizes: number[]) => monitorCounts(design, { looks: sized(sizes), final: true }).answer;
  expect(at([13, 43])).toMatchObject({ looks: design.looks, warnings: [] });
  for (const sizes of [
    [11, 40],
    [15, 47],
    [13, 41],
    [17, 43],
  ]) {
    const { looks, attainedAlpha } = at(sizes);
    expect(looks[0].efficacy).toBeNull();
    expectClose(attainedAlpha, meanOver(endings(looks, true), 0.2, rejected), 1e-13);
    expect(attainedAlpha).toBeLessThanOrEqual(0.05);
  }
});

test.each([
  [SIMON, 'sampleSize'],
  [
    {
      alpha: 0.05,
      looks: [8, 16, 24],
      efficacy: { family: 'lan-demets-pocock' },
      futility: { family: 'kim-demets', rho: 1 },
      endpoint: { type: 'case-split', vaccineEfficacy: 0.75, allocationRatio: 2 },
    },
    'events',
  ],
])(
  'over every outcome the estimate is unbiased, the interval covers and p agrees with the decision',
  (request, unit) => {
    const design = exactDesign(request);
    const known = new Map();
    const ends = endings(design.looks, design.highCountsFavourTreatment).map((end) => {
      const looks = end.counts.map((count, k) => ({ [unit]: design.looks[k][unit], count }));
      const key = JSON.stringify(looks.at(-1));
      if (!known.has(key)) known.set(key, analyseCounts(design, { looks, final: false }).inference);
      return { ...end, ...known.get(key) };
    });
    for (const end of ends) expect(end.p <= 0.05).toBe(Boolean(end.rejects));
    for (const rate of [0.1, 0.25, 0.4, 0.55, 0.7]) {
      expectClose(
        meanOver(ends, rate, (end) => end.rate.unbiased),
        rate,
        1e-12,
      );
      expect(meanOver(ends, rate, (end) => end.rate.lower > rate)).toBeLessThanOrEqual(0.05);
      expect(meanOver(ends, rate, (end) => end.rate.upper < rate)).toBeLessThanOrEqual(0.05);
    }
  },
);

test('with one look the interval is Clopper and Pearson’s, turned into an efficacy', () => {
  const design = exactDesign({ looks: [170], endpoint: VACCINE });
  const { rate, lower, mle } = analyseCounts(design, {
    looks: [{ events: 170, count: 8 }],
    final: false,
  }).inference;
  expectClose([betainc(rate.lower, 8, 163), betainc(rate.upper, 9, 162)], [0.025, 0.975], 1e-9);
  expectClose([mle, lower], [1 - 8 / 162, 1 - rate.upper / (1 - rate.upper)], 1e-12);
});

test('conditional power is the binomial tail that is still needed', () => {
  const { conditionalPower } = analyseCounts(exactDesign(SIMON), {
    looks: [{ sampleSize: 13, count: 5 }],
    final: false,
  });
  expectClose(
    [conditionalPower.design, conditionalPower.null],
    [betainc(0.4, 8, 23), betainc(0.2, 8, 23)],
    1e-12,
  );
});

test('the size found is the smallest with the power, and larger ones without it are named', () => {
  const request = { alpha: 0.05, power: 0.8, looks: 2, endpoint: rates(0.2, 0.4) };
  const { sampleSize, warnings } = exactDesign(request);
  const powerAt = (maxSampleSize: number) =>
    meanOver(endings(exactDesign({ ...request, maxSampleSize }).looks, true), 0.4, rejected);
  const weak = Array.from({ length: 45 }, (_, i) => i + 6).filter((size) => powerAt(size) < 0.8);
  expect(weak.filter((size) => size <= sampleSize.max)).toHaveLength(sampleSize.max - 6);
  expect(warnings[0].message).toContain(`less: ${weak.filter((size) => size > sampleSize.max).join(', ')}.`);
});

const service = useService();

test('every route serves an exact design, or says why not', async () => {
  const counts = { family: 'counts', counts: [6, 15, 25, 35, 53] };
  for (const request of [SIMON, { looks: [32, 62, 92, 120, 164], efficacy: counts, endpoint: VACCINE }]) {
    const { id, spec, looks } = await service.ok('/designs/exact', request);
    expect((await service.ok('/designs/exact', spec)).id).toBe(id);
    const { sampleSize, events } = looks[0];
    const analysis = { looks: [{ sampleSize, events, count: 0 }] };
    const pages = [
      await service.http.get(`/designs/${id}/report`),
      await service.http.get(`/designs/${id}?format=text`),
      await service.http.get(`/designs/${id}/comparison?with=${id}&format=text`),
      await service.post(`/designs/${id}/boundaries?format=text`, { looks: [{ sampleSize, events }] }),
      await service.post(`/designs/${id}/analyses?format=html`, analysis),
      await service.post(`/designs/${id}/analyses?format=csv`, analysis),
    ];
    for (const page of pages) {
      expect(page.status, page.text).toBe(200);
      expect(page.text).not.toMatch(/NaN|undefined|Infinity/);
    }
    expect(pages[0].text).toMatch(/rejected if there are (at least 13 subjects|at most 53 cases)/);
    await service.refused('/simulations', { type: 'two-arm', design: id }, 422);
  }
});

test.each([
  [{ ...SIMON, looks: 2 }, '/looks'],
  [{ looks: [10.5, 20], endpoint: VACCINE }, '/looks/0'],
  [{ looks: [10, 20], endpoint: VACCINE, efficacy: { family: 'pocock' } }, '/efficacy/family'],
  [
    { looks: [10, 20], endpoint: VACCINE, efficacy: { family: 'counts', counts: [11, 3] } },
    '/efficacy/counts/0',
  ],
  [{ looks: 2, endpoint: VACCINE, maxSampleSize: 90 }, '/maxSampleSize'],
  [{ looks: 2, endpoint: { ...VACCINE, vaccineEfficacy: 60 } }, '/endpoint/vaccineEfficacy'],
])('%j is refused at %s', async (request, pointer) => {
  expect((await service.refused('/designs/exact', request, 400)).pointer).toBe(pointer);
});

test('a trial’s record holds exact bounds, and later ones allow for those issued', async () => {
  const made = await service.ok('/designs/exact', { looks: [60, 105, 150], endpoint: VACCINE });
  const { id } = await service.ok('/trials', { name: 'Vaccine', design: made.id });
  const first = await service.http.put(`/trials/${id}/looks/1`).send({ events: 63 }).expect(201);
  const last = await service.http.put(`/trials/${id}/looks/2`).send({ events: 140, final: true }).expect(201);
  const looks = [
    { events: 63, count: 20 },
    { events: 140, count: last.body.efficacy.count },
  ];
  expect((await service.ok(`/trials/${id}/analyses`, { looks })).decision).toBe('stop-efficacy');
  await service.refused(`/trials/${id}/analyses`, { looks: [looks[0], { events: 141, count: 40 }] }, 409);
  await service.http.get(`/trials/${id}/history?format=html`).expect(200);

  const bolder = { ...first.body, efficacy: { count: 17 } };
  const request = { looks: [{ events: 63 }, { events: 140 }], final: true };
  const { looks: bounds } = monitorCounts({ ...made, issued: [bolder] }, request).answer;
  expect(bounds[1].efficacy.count).toBeLessThan(last.body.efficacy.count);
  expect(meanOver(endings(bounds, false), 0.7 / 1.7, rejected)).toBeLessThanOrEqual(0.025);
});

test('an efficacy and a null that are swapped get a warning, and a test for excess risk does not', () => {
  const codes = (vaccineEfficacy: number, nullEffect: number) =>
    exactDesign({ looks: [60], endpoint: { ...VACCINE, vaccineEfficacy, nullEffect } }).warnings.map(
      ({ code }) => code,
    );
  expect([codes(0.3, 0.6), codes(0.6, 0.3), codes(-1, 0), codes(0, -1)]).toEqual([
    ['check-sign'],
    [],
    [],
    [],
  ]);
});

test('a rejection by counts that spend more than alpha says so', () => {
  const efficacy = { family: 'counts', counts: [8, 12] };
  const design = exactDesign({ looks: [20, 40], efficacy, endpoint: rates(0.2, 0.4) });
  const looks = [
    { sampleSize: 20, count: 5 },
    { sampleSize: 40, count: 12 },
  ];
  const { decision, warnings } = analyseCounts(design, { looks, final: false });
  const error = meanOver(endings(design.looks, true), 0.2, rejected);
  expect([decision, warnings]).toEqual([
    'stop-efficacy',
    [{ code: 'alpha-exceeded', message: expect.stringContaining(error.toFixed(5)) }],
  ]);
});
