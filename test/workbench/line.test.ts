import { expect, test } from 'vitest';
import { Looks } from '../../schemas/design/design-request.ts';
import { SNIPPETS } from '../../src/workbench/design/snippets.ts';
import { lineOf, stepped, valueOfLine } from '../../src/workbench/form/line.ts';

const rate = { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 };
const words = { type: 'array', items: { type: 'string' } };
const thresholds = { type: 'array', items: { anyOf: [rate, { type: 'null' }] } };

test.each([
  [rate, ' .5 ', 0.5],
  [rate, '−1e-3', -0.001],
  [rate, '', undefined],
  // The service explains these. Read as numbers, they would be other numbers than were meant.
  [rate, '0,5', '0,5'],
  [rate, '0x10', '0x10'],
  [rate, '1e999', '1e999'],
  [Looks, '3', 3],
  [Looks, '0.5, 1', [0.5, 1]],
  [Looks, '100 200,', [100, 200]],
  [thresholds, '0.5', [0.5]],
  [thresholds, 'none, 0.5', [null, 0.5]],
  [{ anyOf: [thresholds, { type: 'string', enum: ['calendar'] }] }, 'calendar', 'calendar'],
  [words, 'ARM:"Drug, high", 007', ['ARM:"Drug, high"', '007']],
  [{ anyOf: [{ type: 'string' }, words] }, '"Drug, high", low dose', ['Drug, high', 'low dose']],
])('line %#', (schema, line, value) => {
  expect(valueOfLine(line, schema)).toEqual(value);
});

test('a value survives being shown, and an arrow key steps its last digit within its range', () => {
  for (const value of [0.1 + 0.2, 1e-10, 1 / 3]) expect(valueOfLine(lineOf(value), rate)).toBe(value);
  expect([stepped('0.70', 1, rate), stepped('0.7', -1, rate), stepped('0.9', 1, rate)]).toEqual([
    '0.71',
    '0.6',
    undefined,
  ]);
});

test('code writes each language’s own words, and keeps a name as text', () => {
  const request = { skipLooks: [1], values: [null], binding: true, efficacy: {}, name: `it's "$(x)"` };
  const call = { url: 'http://host/designs', request, needsKey: false };
  const oneLine = (code: string) => code.replace(/\s+/g, ' ');
  expect(SNIPPETS.R(call)).toContain(String.raw`"it\'s \\"$(x)\\""`);
  expect(oneLine(SNIPPETS.Python(call))).toContain('"values": [None], "binding": True, "efficacy": {}');
  expect(SNIPPETS.curl(call)).toContain(`"it'\\''s \\"$(x)\\""`);
});
