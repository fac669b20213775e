import gammainc from '@stdlib/math-base-special-gammainc';
import { expect, test } from 'vitest';
import { asCsv, trialRows } from '../../bench/trial-rows.ts';
import { Arrival } from '../../src/forecast/future-counts.ts';
import { DRAWS } from '../../src/forecast/posterior.ts';
import { binomialChances, upperTails } from '../../src/numerics/binomial.ts';
import { expectClose } from '../support/close.ts';
import { useService } from '../support/service.ts';
import { coverage } from './coverage.ts';

const service = useService();

const SURVIVAL = {
  looks: 3,
  endpoint: { type: 'survival', hazardRatio: 0.7, controlMedian: 14, accrual: [{ duration: 12, rate: 50 }] },
};
const MEANS = { looks: 2, endpoint: { type: 'normal', difference: 0.3, sd: 1 } };
const ROWS = trialRows(600, 3).map(({ subject, entry, time, event }) => ({ subject, entry, time, event }));
const COUNTS = {
  firstEntry: '2021-01-01',
  cutoff: '2021-09-01',
  soFar: { subjects: 400, events: 60, dropouts: 5 },
};

const day = (date: string) => Date.parse(date) / 86_400_000;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const upload = (path: string, rows = ROWS) => service.http.post(path).type('text/csv').send(asCsv(rows));

test('the chance of a count is within 0.012 of the binomial and the Poisson', () => {
  const chanceOf = (needed: number, mean: number, variance: number) => {
    const by = () => ({
      means: new Float64Array(DRAWS).fill(mean),
      variances: new Float64Array(DRAWS).fill(variance),
    });
    return new Arrival({ most: Infinity, by }).chanceBy(needed);
  };
  for (const [size, rate, needed] of [
    [200, 0.01, 1],
    [200, 0.3, 70],
    [40, 0.9, 38],
  ]) {
    const exact = upperTails(binomialChances(size, rate))[needed];
    expectClose(chanceOf(needed, size * rate, size * rate * (1 - rate)), exact, 0.012);
  }
  expectClose(chanceOf(5, 3, 3), gammainc(3, 5), 0.012);
});

test.each([{ atEvents: 40 }, { atEvents: 220 }, { atEvents: 220, fromCounts: true }])(
  'in simulated trials %j the interval mostly holds the date (the sweep has more)',
  (setting) => {
    const { covered } = coverage(setting, 50);
    expect(covered).toBeGreaterThan(0.8);
    expect(covered).toBeLessThan(1);
  },
);

test('blinded rows are cut at the cutoff, and what the file shows after it changes nothing', async () => {
  const { id, rounded, looks } = await service.design(SURVIVAL);
  const path = `/designs/${id}/forecast?cutoff=2022-01-31`;
  const { body, headers } = await upload(path).expect(200);
  const dates = ROWS.filter(({ event }) => event === '1')
    .map(({ entry, time }) => day(entry) + Number(time))
    .sort((a, b) => a - b);
  const reached = dates.filter((date) => date <= day('2022-01-31')).length;
  expect(body.soFar).toMatchObject({ subjects: 600, events: reached });
  expect(body.targets.map(({ events, needed }) => [events, needed])).toEqual(
    rounded.looks.slice(1).map(({ events }) => [events, events - reached]),
  );
  for (const { efficacy, look } of body.targets) expectClose(efficacy.z, looks[look - 1].efficacy.z, 0.02);
  const known = ROWS.map((row) => {
    const followed = day('2022-01-31') - day(row.entry);
    return Number(row.time) > followed ? { ...row, time: String(followed), event: '0' } : row;
  });
  expect((await upload(path, known)).body.targets).toEqual(body.targets);
  expect([codes(body), headers['cache-control']]).toEqual([[], 'no-store']);
  expect((await upload(path, ROWS.toReversed())).body.targets).toEqual(body.targets);

  const [past] = (await upload(`${path}&events=30`)).body.targets;
  expect([day(past.date), past.needed]).toEqual([dates[29], 0]);
  for (const format of ['text', 'csv', 'svg', 'html']) {
    const view = await upload(`${path}&format=${format}`).expect(200);
    expect(view.text ?? String(view.body)).not.toMatch(/NaN|undefined/);
  }
});

test('a target beyond the subjects is said never to come, and one near them to be in doubt', async () => {
  const { id } = await service.design(SURVIVAL);
  const ask = async (events: number) =>
    (await upload(`/designs/${id}/forecast?cutoff=2022-06-30&events=${events}`)).body;
  const [never, doubtful] = [await ask(601), await ask(535)];
  expect(never.targets[0]).toMatchObject({ date: null, lower: null, upper: null, chance: 0 });
  expect([never, doubtful].map(({ warnings }) => warnings[0].message)).toEqual([
    expect.stringMatching(/will never be reached/),
    expect.stringMatching(/may never be reached/),
  ]);
});

test('subjects last seen at a visit are not taken as lost in silence', async () => {
  const { id } = await service.design(SURVIVAL);
  const visits = ROWS.map((row, i) => {
    const seen = Math.max(1, day('2022-01-31') - day(row.entry) - (i % 60));
    return Number(row.time) > seen ? { ...row, time: String(seen), event: '0' } : row;
  });
  const { body } = await upload(`/designs/${id}/forecast?cutoff=2022-01-31`, visits);
  expect(codes(body)).toEqual(['contact-assumed']);
  expect(body.soFar.dropouts).toBeLessThan(40);
});

test('subjects come as a negative binomial count, and their responses a fixed time later', async () => {
  const { id, rounded } = await service.design(MEANS);
  const request = {
    firstEntry: '2025-01-01',
    cutoff: '2025-04-10',
    soFar: { subjects: 101 },
    responseDays: 28,
  };
  const { targets } = await service.ok(`/designs/${id}/forecast`, request);
  expect(targets.map(({ sampleSize }) => sampleSize)).toEqual(
    rounded.looks.map(({ sampleSize }) => sampleSize),
  );
  // With a gamma rate, P(`needed` more by day t) = P(Binomial(needed + 99, t / (100 + t)) ≥ needed).
  const { needed, lower, date, upper } = targets[0];
  const chanceBy = (written: string) => {
    const days = day(written) - day('2025-04-10') - 28;
    return upperTails(binomialChances(needed + 99, days / (100 + days)))[needed];
  };
  expectClose([lower, date, upper].map(chanceBy), [0.05, 0.5, 0.95], 0.025);
});

test('a design in another unit of time is noticed', async () => {
  const endpoint = { ...SURVIVAL.endpoint, controlMedian: 420, accrual: [{ duration: 365, rate: 1.65 }] };
  const { id } = await service.design({ looks: 3, endpoint });
  expect(codes(await service.ok(`/designs/${id}/forecast`, COUNTS))).toContain('design-disagrees');
  expect(codes(await service.ok(`/designs/${id}/forecast`, { ...COUNTS, designTimeUnit: 'days' }))).toEqual(
    [],
  );
});

test('a trial’s forecast follows its record, and adds nothing to it', async () => {
  const { id } = await service.ok('/trials', {
    name: 'Forecast',
    design: (await service.design(SURVIVAL)).id,
  });
  await service.http.put(`/trials/${id}/looks/1`).send({ events: 55 }).expect(201);
  const before = (await service.http.get(`/trials/${id}/history`)).text;
  const [next] = (await service.ok(`/trials/${id}/forecast`, COUNTS)).targets;
  expect((await service.http.get(`/trials/${id}/history`)).text).toBe(before);
  const issued = await service.http.put(`/trials/${id}/looks/2`).send({ events: next.events });
  expect([next.look, next.efficacy.z]).toEqual([2, issued.body.efficacy.z]);
});

test.each([
  [{ ...COUNTS, cutoff: '2020-01-01' }, '/cutoff'],
  [{ ...COUNTS, firstEntry: 'last spring' }, '/firstEntry'],
  [{ ...COUNTS, soFar: { subjects: 400 } }, '/soFar/events'],
  [{ ...COUNTS, soFar: { subjects: 40, events: 41 } }, '/soFar'],
  [{ ...COUNTS, subjects: 400 }, '/lastEntry'],
  [{ ...COUNTS, events: [200, 100] }, '/events/1'],
  [{ ...COUNTS, responseDays: 7 }, '/responseDays'],
])('%j is refused at %s', async (request, pointer) => {
  const { id } = await service.design(SURVIVAL);
  expect((await service.refused(`/designs/${id}/forecast`, request, 400)).pointer).toBe(pointer);
});

test('before any data, the design’s own dates come back, whatever the shape of its hazard', async () => {
  const endpoint = {
    ...SURVIVAL.endpoint,
    controlMedian: undefined,
    controlWeibull: { shape: 1.5, median: 14 },
  };
  const { id, rounded } = await service.design({ looks: 3, endpoint });
  const request = { firstEntry: '2025-01-01', cutoff: '2025-01-14', soFar: { subjects: 24, events: 0 } };
  const { targets, fit } = await service.ok(`/designs/${id}/forecast`, request);
  const months = targets.map(({ date }) => (day(date) - day('2025-01-01')) / (365.25 / 12));
  expectClose(
    months.map((time, k) => time / rounded.looks[k].time),
    [1, 1, 1],
    0.05,
  );
  expect(fit.events.model).toBe('design');
});
