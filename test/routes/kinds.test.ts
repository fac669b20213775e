// One set of routes serves every kind of design.
import { describe, expect, test } from 'vitest';
import { kindNameIn } from '../../src/kinds/dispatch.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { useService } from '../support/service.ts';

const service = useService();

const endpoint = { type: 'normal', difference: 0.4, sd: 1 };
const DESIGNS = {
  'delayed-response': { looks: [{ observed: 0.5, pipeline: 0.2 }, { observed: 1 }], endpoint },
  'multi-arm': { treatments: 2, looks: 2, endpoint },
};
const idOf = async (kind: string) => (await service.ok(`/designs/${kind}`, DESIGNS[kind])).id;

const TABLES = ['json', 'text', 'csv', 'csv2'];
const FORMATS = { boundaries: TABLES, analyses: [...TABLES, 'html', 'svg'], 'operating-characteristics': [] };

const REQUESTS = [
  ['delayed-response', 'boundaries', { looks: [{ fraction: 0.45, pipeline: 0.2 }] }],
  ['delayed-response', 'analyses', { looks: [{ fraction: 0.45, pipeline: 0.2, z: 1.2 }] }],
  ['delayed-response', 'operating-characteristics', {}],
  ['multi-arm', 'boundaries', { looks: [{ sampleSize: { control: 60, treatment: 60 } }] }],
  ['multi-arm', 'analyses', { looks: [{ fraction: 0.45, z: [0.4, 1.9] }] }],
  ['multi-arm', 'operating-characteristics', { effects: [0.4], otherEffect: 0.1 }],
] as const;

async function answerTo(path: string, body: object) {
  const answer = await fetch(service.url + path, {
    method: 'POST',
    headers: { 'x-request-id': 'same' },
    body: JSON.stringify(body),
  });
  const { date: _, ...headers } = Object.fromEntries(answer.headers);
  return { status: answer.status, headers, text: await answer.text() };
}

describe.each(REQUESTS)('a %s design on /%s', (kind, operation, body) => {
  const onBoth = async (query: string, sent: object) => {
    const id = await idOf(kind);
    const common = await answerTo(`/designs/${id}/${operation}${query}`, sent);
    expect(common).toEqual(await answerTo(`/designs/${id}/${kind}/${operation}${query}`, sent));
    return common.status;
  };

  test('gets the same bytes as on the deprecated path, in every format', async () => {
    for (const query of ['', ...FORMATS[operation].map((format) => `?format=${format}`)]) {
      expect(await onBoth(query, body)).toBe(200);
    }
  });

  test('gets the same refusals, which come from the schema of its kind', async () => {
    expect(await onBoth('', { ...body, overrun: 10 })).toBe(400);
    expect(await onBoth('?format=pdf', body)).toBe(400);
  });

  test('the deprecated path is marked, and refuses another kind', async () => {
    const { paths } = (await service.http.get('/openapi.json')).body;
    expect(paths[`/designs/{id}/${kind}/${operation}`].post.deprecated).toBe(true);
    const { id } = await service.design({ looks: 2 });
    const { detail } = await service.refused(`/designs/${id}/${kind}/${operation}`, body, 422);
    expect(detail).toMatch(new RegExp(`group-sequential.*POST /designs/${kind}`));
  });

  test('an unknown id is reported, unless no kind takes the body', async () => {
    await service.refused(`/designs/abc/${operation}`, body, 404);
    await service.refused(`/designs/abc/${operation}`, { ...body, extra: 1 }, 400);
  });
});

test('a group sequential design refuses the fields of another kind', async () => {
  const { id } = await service.design({ looks: 2 });
  const fault = await service.refused(`/designs/${id}/boundaries`, REQUESTS[0][2], 400);
  expect(fault.pointer).toBe('/looks/0/pipeline');
});

test.each([['delayed-response', 'pipeline']])(
  'subject rows for a %s design are refused with the reason',
  async (kind, reason) => {
    const path = `/designs/${await idOf(kind)}/analyses`;
    const answer = await service.http
      .post(path)
      .type('text/csv')
      .send('arm,response\nA,1\nB,2\n')
      .expect(422);
    expect(answer.body.detail).toContain(reason);
  },
);

test('an operation that a kind does not name is refused with its own reason', async () => {
  const { detail } = await service.refused(`/designs/${await idOf('multi-arm')}/efficiency`, {}, 422);
  expect(detail).toMatch(/multi-arm design.*one comparison/);
});

test.each(KINDS)('the kind of a stored $name design is read without parsing it', async (kind) => {
  const { text } = await service.post(kind.path, kind.request.examples[0]);
  expect(kindNameIn(text.slice(0, 200))).toBe(kind.name);
});
