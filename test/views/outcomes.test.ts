import { parse } from 'csv-parse/sync';
import { DOMParser, parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { ask, DELAYED, HOSTILE, JENNISON, MULTI_ARM, shown, TWO_SIDED } from './examples.ts';

const service = useService();

const flat = (text: string) => text.replace(/\s+/g, ' ');
const wordsOf = (svg: string) =>
  [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')].map(
    (node) => node.textContent,
  );
const analysed = async (design: object, request: object, format = 'text') =>
  flat(
    await shown(service, `/designs/${(await service.design(design)).id}/analyses?format=${format}`, request),
  );

test.each([
  ['/designs', JENNISON, 'analyses', { looks: [{ z: 1.2371, fraction: 0.3 }] }],
  ['/designs/delayed-response', DELAYED, 'analyses', { looks: [{ z: 1.2371, fraction: 0.3 }] }],
  ['/designs/multi-arm', MULTI_ARM, 'analyses', { looks: [{ z: [1.2371, 1, 2], fraction: 0.5 }] }],
])(
  'no form of an analysis from %s may be stored, or reaches the log',
  async (path, design, route, request) => {
    const at = `/designs/${(await service.ok(path, design)).id}/${route}`;
    for (const accept of ['text/plain', 'text/csv', 'text/html', 'image/svg+xml']) {
      const answer = await ask(service, at, request, { accept });
      const headers = ['content-type', 'cache-control', 'etag'].map((name) => answer.headers.get(name));
      expect(headers).toEqual([`${accept}; charset=utf-8`, 'no-store', null]);
      expect(await answer.text()).toContain(accept === 'image/svg+xml' ? 'Observed' : '1.237');
    }
    expect(service.log()).toContain(route);
    expect(service.log()).not.toContain('1.237');
  },
);

describe('an analysis says what the bounds say', () => {
  const first = (z: number) => ({ looks: [{ z, fraction: 0.2 }] });

  test('at a first-look stop, with the fixed-sample inference', async () => {
    const text = await analysed(JENNISON, { looks: [{ estimate: 1, standardError: 0.25 }] });
    expect(text).toContain('rejected in favour of the treatment');
    // 1 ± 1.96 × 0.25, and 1 − Φ(4).
    expect(text).toContain('p-value (one-sided) 3.2e-5 95% confidence interval 0.510 to 1.490');
    expect(text).not.toContain('Conditional power');
  });

  test('while it runs, at a non-binding futility bound, for harm, and at the end', async () => {
    expect(await analysed(JENNISON, first(1))).toMatch(
      /the rule is to continue.*Conditional power, design effect/,
    );
    expect(await analysed(JENNISON, first(-2))).toMatch(
      /non-binding, so the trial may go on.*if the trial stops here/,
    );
    expect(await analysed(TWO_SIDED, first(-6))).toContain('rejected against the treatment');
    expect(await analysed({ looks: 2 }, { looks: [{ z: 1, fraction: 1 }] })).toMatch(
      /^Final analysis.*ends without rejecting/,
    );
  });

  test('with data that came after the stop', async () => {
    const looks = [
      { z: 3.5, fraction: 0.2 },
      { z: 3.6, fraction: 0.25 },
    ];
    expect(await analysed(JENNISON, { looks, overrun: true })).toMatch(
      /after the stop at look 1.*At the stop With all data/,
    );
  });

  test('and its plot never calls an interim look the end', async () => {
    const stopped = wordsOf(await analysed({ looks: 5 }, first(6), 'svg'));
    expect(stopped).toEqual(expect.arrayContaining(['6.000', 'Continue']));
    expect(stopped).not.toContain('Do notreject H₀');
    expect(wordsOf(await analysed({ looks: 5 }, first(1), 'svg'))).toContain(
      'Hollow: projected for the planned looks to come.',
    );
  });

  test('for a delayed response, only once the pipeline is in', async () => {
    const at = `/designs/${(await service.ok('/designs/delayed-response', DELAYED)).id}/analyses?format=text`;
    const looks = [{ z: 3, sampleSize: 28, pipeline: 16 }];
    expect(flat(await shown(service, at, { looks }))).toContain(
      'No conclusion is drawn until the pipeline data are in',
    );
    const reversed = await shown(service, at, { looks, withPipeline: { z: 1.5, sampleSize: 44 } });
    expect(flat(reversed)).toContain('is not rejected, which reverses the reason for stopping');
  });

  test('for each of several arms', async () => {
    const at = `/designs/${(await service.ok('/designs/multi-arm', MULTI_ARM)).id}/analyses?format=text`;
    const text = flat(await shown(service, at, { looks: [{ z: [-1, 5, 1], fraction: 0.5 }] }));
    expect(text).toContain('in favour of treatment 2. The futility bound has been crossed by treatment 1.');
  });
});

test('the committee’s page of subject rows counts them and keeps their labels as text', async () => {
  const { id } = await service.design(JENNISON);
  const rows = Array.from(
    { length: 40 },
    (_, i) => `${i % 2 ? '<b>new</b>' : 'placebo'},2024-01-01,${(i * 7) % 5}`,
  );
  const answer = await service.http
    .post(`/designs/${id}/analyses?control=placebo`)
    .set({ 'content-type': 'text/csv', accept: 'text/html' })
    .send(['arm,entry,response', ...rows].join('\n'));
  const { document } = parseHTML(answer.text);
  expect(document.querySelector('.notice').textContent).toMatch(/^Confidential/);
  expect([...document.querySelectorAll('dd')].map((node) => node.textContent)).toEqual(
    expect.arrayContaining(['40 of 40', '<b>new</b>']),
  );
});

describe('a graph', () => {
  // Holm's adjusted p-values are 3 × 0.005, 2 × 0.02 and the larger of that and 0.03.
  const holm = { preset: 'holm', hypotheses: [0.005, 0.02, 0.03].map((p, i) => ({ name: `H${i + 1}`, p })) };

  test('has a table, and a drawing of each step', async () => {
    expect(await shown(service, '/multiplicity/graph?format=text', holm)).toMatch(
      /^H2 +0\.3333 +0\.02000 +0\.04000 +0\.01250 +not rejected$/m,
    );
    const drawn = async (query: string) =>
      wordsOf(await shown(service, `/multiplicity/graph?format=svg${query}`, holm))
        .sort()
        .join(' ');
    expect(await drawn('')).toContain('adjusted p 0.01500');
    expect(await drawn('&step=0')).toBe('0.3333 0.3333 0.3333 0.5 0.5 0.5 0.5 0.5 0.5 H1 H2 H3');
    expect(await drawn('&step=1')).toMatch(/0\.5 0\.5 1 1 H1 H2 H3 rejected$/);
    expect((await service.refused('/multiplicity/graph?format=svg&step=2', holm, 400)).detail).toContain(
      'Give 0 to 1',
    );
  });

  test('that is too dense is refused as a drawing and still has a page', async () => {
    const dense = {
      preset: 'holm',
      hypotheses: Array.from({ length: 9 }, (_, i) => ({ name: `H${i}`, p: 0.5 })),
    };
    expect((await service.refused('/multiplicity/graph?format=svg', dense, 422)).detail).toContain(
      '72 edges',
    );
    expect(await shown(service, '/multiplicity/graph?format=html', dense)).toContain('Not drawn');
  });

  test('in a sequential trial gives the plan’s bounds at each level', async () => {
    const looks = [{ fraction: 0.5 }, { fraction: 1 }];
    const plan = { preset: 'holm', hypotheses: ['PFS', 'OS'].map((name) => ({ name, looks })) };
    const text = await shown(service, '/multiplicity/sequential-graph?format=text', plan);
    // The O'Brien-Fleming-type bound at half the information and α = 0.025, from gsDesign.
    expect(text).toMatch(/^0\.02500 +OS +1 +50\.0% +2\.963 /m);
    expect(text).not.toContain('Confidential');
  });

  test('keeps names as text in every form, none of which may be stored', async () => {
    const body = { preset: 'holm', hypotheses: HOSTILE.map((name) => ({ name, p: 0.001 })) };
    const forms = {};
    for (const format of ['text', 'csv', 'html', 'svg']) {
      const answer = await ask(service, `/multiplicity/graph?format=${format}`, body);
      expect(answer.headers.get('cache-control')).toBe('no-store');
      forms[format] = await answer.text();
      expect(forms[format].replace(/\r?\n/g, '')).not.toMatch(/\p{Cc}/u);
    }
    expect(forms.html + forms.svg).not.toMatch(/<script|<img/);
    expect(wordsOf(forms.svg)).toEqual(expect.arrayContaining(HOSTILE.slice(0, 4)));
    expect(
      parse(forms.csv, { columns: true })
        .map(({ name }) => name)
        .slice(2, 4),
    ).toEqual(["'=1+1", "'@SUM(A1),'-2"]);
  });
});
