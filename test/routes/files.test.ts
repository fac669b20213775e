// Files over HTTP, rows for several arms and for a trial's record, and the committee's paper.
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { WRITERS } from '../../bench/trial-files.ts';
import { asCsv } from '../../bench/trial-rows.ts';
import { expectClose } from '../support/close.ts';
import { useService } from '../support/service.ts';
import { changed, QUERY, ROWS, SURVIVAL, survivalOf } from '../support/trial.ts';

const service = useService();
const clean = JSON.parse(JSON.stringify(survivalOf(ROWS)));

const pathOf = async (request = SURVIVAL, kind = '') =>
  `/designs/${(await service.ok(`/designs${kind}`, request)).id}/analyses`;
const send = (path: string, rows, query: object) =>
  service.http.post(path).query(query).type('text/csv').send(asCsv(rows));

test.each([
  ['SAS transport 5', 'application/json'],
  ['Dataset-JSON', 'application/json'],
  ['NDJSON', 'application/x-ndjson'],
  ['xlsx', 'text/csv'],
  ['CSV', 'application/octet-stream'],
])('%s is known from its bytes, labelled %s or in a form', async (format, type) => {
  const [path, body] = [await pathOf(), WRITERS[format](ROWS)];
  const url = `${service.url}${path}?${new URLSearchParams(QUERY)}`;
  const plain = await fetch(url, { method: 'POST', headers: { 'content-type': type }, body });
  expect((await plain.json()).looks).toEqual(clean.looks);
  const form = service.http
    .post(path)
    .query({ control: 'placebo' })
    .field('cutoffs', QUERY.cutoffs)
    .field('strata', '');
  expect((await form.attach('file', body, 'rows.bin').expect(200)).body.looks).toEqual(clean.looks);
});

test('a form that is not one file and its parameters is refused', async () => {
  const [path, file] = [await pathOf(), WRITERS.CSV(ROWS)];
  const post = () => service.http.post(path);
  const cutShort = '--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\narm,time\n';
  for (const [request, words] of [
    [() => post().field('control', 'placebo'), /no file/],
    [() => post().attach('a', file, 'a.csv').attach('b', file, 'b.csv'), /more than one file/],
    [() => post().field('file', asCsv(ROWS)), /text in a field/],
    [() => post().attach('file', file, 'a.csv').field('contrl', 'placebo'), /nearest is control/],
    [() => post().type('multipart/form-data').send('x'), /boundary/],
    [() => post().type('multipart/form-data; boundary=b').send(cutShort), /cut short/],
  ]) {
    expect((await request().expect(400)).body.detail).toMatch(words);
  }
  await service.http.post('/designs').attach('file', file, 'a.csv').expect(415);
});

describe('several arms', () => {
  const doses = changed(({ arm }, i) => ({ arm: arm === 'drug' ? ['10 mg', '5 mg'][i % 2] : arm }));
  const request = { treatments: 2, looks: 2, maxEvents: 200, endpoint: SURVIVAL.endpoint };

  test('each is compared with the control as in a trial of two, and judged as from JSON', async () => {
    const path = await pathOf(request, '/multi-arm');
    const { body } = await send(path, doses, QUERY).expect(200);
    expect(body.arms.map(({ label }) => label)).toEqual(['5 mg', '10 mg']);
    const pairs = ['5 mg', '10 mg'].map((treatment) => survivalOf(doses, { treatment }).looks);
    const looks = [0, 1].map((k) => ({
      z: pairs.map((own) => own[k].z),
      events: Math.round((pairs[0][k].events + pairs[1][k].events) / 2),
    }));
    expect(body.looks).toMatchObject((await service.ok(path, { looks })).looks);
    expect(body.looks.map(({ comparisons }) => comparisons.map(({ z }) => z))).toEqual(
      looks.map(({ z }) => z),
    );
    expectClose(
      body.arms.map(({ effect }) => effect),
      pairs.map((own) => own[1].effect),
      1e-12,
    );
  });

  test('an arm that has left is named, and the arms must be the design’s', async () => {
    const path = await pathOf(request, '/multi-arm');
    const { body } = await send(path, doses, { ...QUERY, dropped: '5 mg:1' }).expect(200);
    expect([body.arms[0].decision, body.looks[1].comparisons.length]).toEqual(['dropped', 1]);
    expect((await send(path, ROWS, QUERY).expect(400)).body.detail).toMatch(/2 treatments.*"drug"/);
    expect((await send(path, doses, { ...QUERY, effects: 1 }).expect(400)).body.errors[0].pointer).toBe(
      '/effects',
    );
  });

  test('a treatment named as the control is pointed out', async () => {
    const path = await pathOf(request, '/multi-arm');
    const { body } = await send(path, doses, { control: '10 mg', cutoffs: '2023-12-31' }).expect(200);
    const message = expect.stringContaining('For "placebo"');
    expect(body.warnings).toContainEqual({ code: 'effect-favours-control', message });
  });

  test('the open paper has no count from which the control’s events would follow', async () => {
    const { text } = await send(await pathOf(request, '/multi-arm'), doses, {
      ...QUERY,
      format: 'text',
      paper: 'open',
    }).expect(200);
    expect(text.split('Efficacy')[0]).not.toMatch(/fraction|planned information|mg|placebo/);
  });
});

describe('the committee’s paper', () => {
  const paper = async (query: object, rows = ROWS) =>
    (await send(await pathOf(), rows, { ...QUERY, format: 'html', ...query }).expect(200)).text;
  const swapped = changed(({ arm }) => ({ arm: arm === 'drug' ? 'placebo' : 'drug' }));

  test('has the names as text, the ordinary interval, and curves with numbers at risk', async () => {
    const { document } = parseHTML(
      await paper(
        { trialName: '<i>ORBIT</i>' },
        changed(() => ({ PARAM: 'Overall survival' })),
      ),
    );
    const texts = (selector: string) =>
      [...document.querySelectorAll(selector)].map((node) => node.textContent);
    expect(texts('h1')).toEqual(['<i>ORBIT</i>: Interim analysis 2']);
    expect(texts('dd')).toContain('Overall survival');
    const { lower, upper } = clean.looks[1].cox;
    expect(texts('p').join()).toContain(`95% interval of ${lower.toFixed(3)} to ${upper.toFixed(3)}`);
    expect(texts('svg text').join(' ')).toContain(
      `Control: placebo ${clean.data.survival.control.atRisk.join(' ')}`,
    );
  });

  test('the open version is the same, byte for byte, whichever subjects had the treatment', async () => {
    const shuffled = changed((_, i) => ({ arm: i % 3 ? 'drug' : 'placebo' }));
    const open = await paper({ paper: 'open' });
    expect(open).toContain('Number at risk');
    for (const rows of [swapped, shuffled]) expect(await paper({ paper: 'open' }, rows)).toBe(open);
  });

  test('the coded version does not show whether A is the control', async () => {
    const coded = await paper({ paper: 'coded', armA: 'control' });
    expect(coded).not.toMatch(/placebo|drug/);
    expect(coded).toContain(clean.looks[1].cox.hazardRatio.toFixed(3));
    expect(await paper({ paper: 'coded', armA: 'treatment' }, swapped)).toBe(coded);
  });

  test.each([
    [{ paper: 'open' }, 400, '/paper'],
    [{ paper: 'open', format: 'csv' }, 400, '/paper'],
    [{ paper: 'open', format: 'svg' }, 422, '/paper'],
    [{ paper: 'coded', format: 'html' }, 400, '/armA'],
    [{ armA: 'control', format: 'html' }, 400, '/armA'],
  ])('%j is refused, never answered unblinded', async (query, status, pointer) => {
    expect(
      (await send(await pathOf(), ROWS, { ...QUERY, ...query }).expect(status)).body.errors[0].pointer,
    ).toBe(pointer);
  });
});

test.each([
  ['the date of its one look', [{ date: '2021-10-31' }]],
  ['its events, where it has no dates', [{}, {}]],
])('a trial’s rows are cut on %s, and its paper has its name', async (name, entries) => {
  const { id } = await service.ok('/trials', { name, design: (await service.design(SURVIVAL)).id });
  for (const [k, entry] of entries.entries()) {
    await service.http
      .put(`/trials/${id}/looks/${k + 1}`)
      .send({ ...entry, events: clean.looks[k].events })
      .expect(201);
  }
  const path = `/trials/${id}/analyses?control=placebo`;
  const { body } = await service.http.post(path).attach('file', WRITERS.xlsx(ROWS), 'a.xlsx').expect(200);
  expect(body.looks.map(({ events }) => events)).toEqual(entries.map((_, k) => clean.looks[k].events));
  expect((await send(path, ROWS, { format: 'text' }).expect(200)).text).toContain(
    `${name}: Interim analysis`,
  );
});
