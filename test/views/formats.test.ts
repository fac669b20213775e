import { describe, expect, test } from 'vitest';
import { MEDIA_TYPES } from '../../schemas/views/formats.ts';
import { markup } from '../../src/views/render/markup.ts';
import { toPng } from '../../src/views/render/png.ts';
import { drawing } from '../../src/views/render/svg.ts';
import { toWord } from '../../src/views/render/word/document.ts';
import { operationsOf } from '../support/openapi.ts';
import { useService } from '../support/service.ts';
import { ask, HOSTILE, JENNISON, KINDS, SURVIVAL, shown } from './examples.ts';
import { bytesOf, partsOf, readWord, readWorkbook } from './files.ts';

const service = useService();
const at = async (design: object) => `/designs/${(await service.design(design)).id}`;

/** Jennison (2022), 1.6. */
const PUBLISHED_Z = ['3.090', '2.714', '2.473', '2.280', '2.114'];

describe('a Word file', () => {
  test('has the report’s bounds in a real table, and a picture for each plot of the page', async () => {
    const path = `${await at(JENNISON)}/report`;
    const { tables, paragraphs, files, source } = readWord(await bytesOf(service, `${path}?format=docx`));
    const [headings, ...rows] = tables.find(([first]) => first.includes('α spent'));
    expect(rows.map((row) => row[headings.indexOf('z')])).toEqual(PUBLISHED_Z);
    expect(paragraphs).toContain('Table 3. Efficacy: reject H₀ if z ≥ the bound');
    const pictures = Object.keys(files).filter((name) => name.endsWith('.png'));
    expect(pictures).toHaveLength((await shown(service, path)).split('<svg').length - 1);
    const known = source('word/_rels/document.xml.rels');
    for (const [, id] of source('word/document.xml').matchAll(/r:(?:embed|id)="(\w+)"/g))
      expect(known).toContain(`Id="${id}"`);
    for (const [, target] of known.matchAll(/Target="([^"]+)"/g))
      expect(files).toHaveProperty([`word/${target}`]);
  }, 60_000);

  test('is the same each time, so its ETag holds', async () => {
    const path = `${await at(JENNISON)}?format=docx`;
    const { headers } = await ask(service, path);
    expect(headers.get('content-disposition')).toMatch(/^attachment; filename="design-\w+\.docx"$/);
    expect((await ask(service, path, undefined, { 'if-none-match': headers.get('etag') })).status).toBe(304);
  });
});

describe('a workbook', () => {
  test('has the figures at full precision, the assumptions and the id', async () => {
    const design = await service.design(JENNISON);
    const { Summary, Data, Assumptions } = readWorkbook(
      await bytesOf(service, `/designs/${design.id}?format=xlsx`),
    );
    const [names, ...rows] = Data;
    expect(rows.map((row) => row[names.indexOf('efficacyZ')])).toEqual(
      design.looks.map((look) => look.efficacy.z),
    );
    expect(Summary.find((row) => row[0] === 1).slice(0, 4)).toEqual([1, 0.2, 38.1, 3.09]);
    expect(Assumptions).toContainEqual(['Design id', design.id]);
    expect(Assumptions).toContainEqual(['Power', '90%']);
    expect(Assumptions).toContainEqual(['endpoint.sd', '0.8']);
  });

  test('of boundaries or of a comparison names each design that it rests on', async () => {
    const [one, two] = [await service.design(JENNISON), await service.design(SURVIVAL)];
    const ids = async (path: string, body?: object) =>
      readWorkbook(await bytesOf(service, `/designs/${one.id}/${path}format=xlsx`, body))
        .Assumptions.filter(([label]) => label === 'Design id')
        .map(([, id]) => id);
    expect(await ids('boundaries?', { looks: [{ fraction: 0.3 }] })).toEqual([one.id]);
    expect(await ids(`comparison?with=${two.id}&`)).toEqual([one.id, two.id]);
  });
});

test('a plot is a PNG by its extension or by format', async () => {
  const path = `${await at(JENNISON)}/plots/spending`;
  const picture = await bytesOf(service, `${path}.png`);
  expect([picture.toString('latin1', 1, 4), picture.readUInt32BE(16)]).toEqual(['PNG', 1400]);
  expect(picture.equals(await bytesOf(service, `${path}.svg?format=png`))).toBe(true);
});

test('names stay text in Word, in a workbook and in Markdown', async () => {
  const names = [...HOSTILE.slice(0, 4), '**a** | [b](c)', '_x0041_', '007'];
  const graph = { preset: 'holm', hypotheses: names.map((name) => ({ name, p: 0.01 })) };
  const file = (format: string) => bytesOf(service, `/multiplicity/graph?format=${format}`, graph);
  expect(readWord(await file('docx')).paragraphs).toEqual(expect.arrayContaining(names));
  const workbook = await file('xlsx');
  for (const rows of Object.values(readWorkbook(workbook)))
    expect(rows.flat()).toEqual(expect.arrayContaining(names.with(5, '_x005F_x0041_')));
  for (const sheet of [1, 2])
    expect(partsOf(workbook).source(`xl/worksheets/sheet${sheet}.xml`)).not.toMatch(/<f\b/);
  const markdown = String(await file('markdown'));
  expect(markdown).not.toMatch(/<(script|img)/);
  expect(markdown).toContain('\\*\\*a\\*\\* \\| \\[b\\](c)');
}, 30_000);

describe('an analysis', () => {
  const looks = { looks: [{ z: 1.2371, fraction: 0.3 }] };

  test.each(['markdown', 'docx', 'xlsx', 'png'])('as %s may not be stored', async (format) => {
    const answer = await ask(service, `${await at(JENNISON)}/analyses`, looks, {
      accept: MEDIA_TYPES[format],
    });
    expect(answer.headers.get('content-type').split(';')[0]).toBe(MEDIA_TYPES[format]);
    expect([answer.headers.get('cache-control'), answer.headers.get('etag')]).toEqual(['no-store', null]);
    if (format === 'docx')
      expect(partsOf(new Uint8Array(await answer.arrayBuffer())).source('word/header.xml')).toContain(
        'Confidential',
      );
  });

  test('for the open session is never a workbook, which would hold every figure', async () => {
    const fault = await service.refused(`${await at(JENNISON)}/analyses?format=xlsx&paper=open`, looks, 400);
    expect(fault.pointer).toBe('/paper');
  });
});

test.each(KINDS)(
  'the operating characteristics of $name are a table',
  async ({ path, body }) => {
    const route = `/designs/${(await service.ok(path, body)).id}/operating-characteristics`;
    const request = { effects: [body === SURVIVAL ? 0.8 : 0.05] };
    const { scenarios } = await service.ok(route, request);
    const text = await shown(service, `${route}?format=text`, request);
    expect(text).not.toMatch(/undefined|NaN/);
    expect(text).toContain(scenarios[0].power.toFixed(4));
    expect(await shown(service, `${route}?format=csv`, request)).toContain(`,${scenarios[0].power},`);
  },
  30_000,
);

test('every GET route refuses a format that it lacks, with those that it has', async () => {
  const routes = operationsOf((await service.http.get('/openapi.json')).body).filter(({ method }) =>
    /get/i.test(method),
  );
  expect(routes.length).toBeGreaterThan(15);
  for (const { path, parameters = [] } of routes) {
    const has =
      parameters.find(({ name }) => name === 'format')?.schema.enum.join(', ') ?? 'this route has only';
    const name = path.includes('plots') ? 'power' : 'normal';
    const { status, body } = await service.http.get(
      `${path.replace('{id}', 'a').replace('{name}', name)}?format=pdf`,
    );
    expect([path, status]).toEqual([path, 400]);
    expect(body.errors.find(({ pointer }) => pointer === '/format').detail).toContain(has);
  }
  await service.http.get('/jobs?format=json').expect(200);
});

test('timeUnit names the times in every view of a design, and is refused where there are none', async () => {
  const path = await at(SURVIVAL);
  const looks = { looks: [{ events: 120 }] };
  for (const [route, body] of [
    [`${path}?format=text`],
    [`${path}/comparison?with=${path.slice(9)}&format=markdown`],
    [`${path}/plots/events.svg?format=svg`],
    [`${path}/plots/expected-size.svg?measure=duration`],
    [`${path}/operating-characteristics?format=text`, { effects: [1] }],
    [`${path}/boundaries?format=text`, looks],
    [`${path}/analyses?format=text`, { looks: [{ events: 120, z: 1 }] }],
    ['/designs/sweep?format=text', { design: SURVIVAL, vary: { looks: [2] } }],
  ])
    expect(await shown(service, `${route}&timeUnit=weeks`, body), route).toContain('weeks');
  expect((await service.http.get('/jobs?timeUnit=weeks').expect(400)).body.errors[0].pointer).toBe(
    '/timeUnit',
  );
}, 30_000);

test('a table too long for Word is refused, with the format that holds it', async () => {
  const columns = [{ heading: 'Row', cells: Array(2001).fill('1') }];
  await expect(toWord({ title: 'T', blocks: [{ table: { caption: 'C', columns } }] })).rejects.toThrow(
    'xlsx',
  );
});

test('a PNG has letters of its own, Greek and subscripts among them', () => {
  const pixels = (text: string) =>
    Buffer.from(toPng(drawing('T', 40, 20, [markup`<text y="15">${text}</text>`])).bytes).toString('hex');
  // The last is in no font, and so is drawn as the box that stands for a missing letter.
  const texts = ['', 'a', 'α', '₀', '≥', '−', '\ue123'];
  expect(new Set(texts.map(pixels)).size).toBe(texts.length);
});

test('a route with no tables refuses a format that asks for them', async () => {
  const { id } = await service.design({ looks: 2 });
  const fault = await service.refused(`/designs/${id}/efficiency?format=text`, {}, 400);
  expect(fault.detail).toContain('only json');
});
