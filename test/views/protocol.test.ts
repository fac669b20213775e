import { expect, test } from 'vitest';
import { toMarkdown } from '../../src/views/render/markdown.ts';
import { useService } from '../support/service.ts';
import { JENNISON, SURVIVAL, shown } from './examples.ts';

const service = useService();

async function reportOf(request: object, query = '') {
  const design = await service.design(request);
  return { design, text: await shown(service, `/designs/${design.id}/report?format=markdown${query}`) };
}

test('each bound has a sentence, with the values of Jennison (2022), 1.6', async () => {
  const { text } = await reportOf(JENNISON);
  for (const z of ['3.090', '2.714', '2.473', '2.280'])
    expect(text).toContain(`The null hypothesis is rejected if z ≥ ${z} (nominal p`);
  expect(text.match(/The trial may stop for futility if z ≤/g)).toHaveLength(4);
  expect(text).toContain('the final analysis rejects the null hypothesis if z ≥ 2.114');
}, 30_000);

test('a look without a bound says so, and stated bounds name their looks', async () => {
  const { text } = await reportOf({
    looks: 3,
    efficacy: { family: 'kim-demets', rho: 2, skipLooks: [1] },
    futility: { family: 'fixed', values: [null, 0.5], binding: true },
  });
  expect(text).toContain('Interim analysis 1 has no bound.');
  expect(text).toContain('The trial stops for futility if z ≤ 0.500');
  expect(text).toContain('(0.5 at look 2)');
}, 30_000);

test('every hazard has its unit, and the boundary table has whole events and their months', async () => {
  const { controlMedian: _, ...endpoint } = SURVIVAL.endpoint;
  const controlHazards = [
    { from: 0, rate: 0.06 },
    { from: 6, rate: 0.04 },
  ];
  const hazards = { controlHazards, dropoutHazard: 0.002, treatmentDropoutHazard: 0.003 };
  const { design, text } = await reportOf(
    { ...SURVIVAL, endpoint: { ...endpoint, ...hazards } },
    '&timeUnit=months',
  );
  expect(text).toContain('a hazard of 0.06 per month from entry and 0.04 per month from 6 months');
  expect(text).toContain('a dropout hazard of 0.002 per month on control and 0.003 per month on treatment');
  const table = text.split('**Efficacy: ')[1].split('\n\n')[1].split('\n');
  const [headings, , ...rows] = table.map((line) => line.split('|').map((cell) => cell.trim()));
  expect(rows.map((row) => ['Events', 'Expected month'].map((name) => row[headings.indexOf(name)]))).toEqual(
    design.rounded.looks.map(({ events, time }) => [String(events), time.toFixed(1)]),
  );
}, 30_000);

test.each([
  ['# a', '\\# a'],
  ['1. a', '1\\. a'],
  ['- a', '\\- a'],
  ['    > a\n\n---', '\\> a  ---'],
  ['![a](b) `c` &lt;', '!\\[a\\](b) \\`c\\` &amp;lt;'],
  ['https://example.org', 'https\\://example.org'],
  ['p <0.0001 at 2.5', 'p <0.0001 at 2.5'],
])('the paragraph %j is no markup in Markdown', (paragraph, written) => {
  expect(toMarkdown({ title: 'T', blocks: [{ paragraph }] })).toBe(`# T\n\n${written}\n`);
});
