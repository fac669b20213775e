// npm run accuracy: the tables of docs/accuracy.md.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../src/refusal.ts';
import { design } from '../support/design.ts';
import { designErrors } from '../support/design-errors.ts';
import { between, boundsRequest, fractions, logBetween } from '../support/random.ts';
import { peerDesigns } from './peers.ts';

const MEASURES = ['bound', 'alpha', 'power'];

function printRow(label: string, designs, asked: number) {
  const errors = designs.map((made) => designErrors(made));
  const cells = MEASURES.map((measure) => {
    const sorted = errors.map((error) => error[measure]).sort((a, b) => a - b);
    return `${sorted[sorted.length >> 1].toExponential(0)} / ${sorted.at(-1).toExponential(0)}`;
  });
  process.stdout.write(`| ${label} | ${designs.length} of ${asked} | ${cells.join(' | ')} |\n`);
  return errors;
}

function designsFor(requests) {
  return requests.flatMap((request) => {
    try {
      return [design(request)];
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
}

const closePair = fc
  .tuple(fractions(4), logBetween(1e-4, 1e-2))
  .filter(([[first], gap]) => first > 2 * gap)
  .map(([[first, ...rest], gap]) => [first - gap, first, ...rest]);
const earlyLooks = logBetween(0.005, 0.1).map((first) => [first, 1.5 * first, 3 * first, 1]);
const manyLooks = fc
  .integer({ min: 11, max: 100 })
  .map((count) => Array.from({ length: count }, (_, k) => k + 1));
const extremeErrors = fc
  .tuple(boundsRequest(), logBetween(1e-10, 0.4), between(0.3, 6))
  .map(([request, alpha, nines]) => ({ ...request, alpha, power: 1 - 10 ** -nines }));

test.each([
  ['2 to 10 unequal looks', boundsRequest(fractions(10)), 2000],
  ['11 to 100 looks', boundsRequest(manyLooks), 100],
  ['Two looks 0.0001 to 0.01 apart', boundsRequest(closePair), 200],
  ['First look at 0.005 to 0.1', boundsRequest(earlyLooks), 500],
  ['α from 1e-10 to 0.4, power to 0.999999', extremeErrors, 1000],
])('%s', (label, requests, numRuns) => {
  const errors = printRow(label, designsFor(fc.sample(fc.noBias(requests), { seed: 100, numRuns })), numRuns);
  const worst = (measure: string) => Math.max(...errors.map((error) => error[measure]));
  expect(worst('bound')).toBeLessThan(1e-8);
  expect(Math.max(worst('alpha'), worst('power'), worst('stopping'))).toBeLessThan(1e-9);
});

test.each([
  ['2 to 6 looks', fractions(6, 3), 100],
  ['two close looks', closePair, 40],
])('beside the peers: %s', (label, looks, numRuns) => {
  const shared = boundsRequest(looks)
    .filter(({ efficacy }) => /demets|hwang/.test(efficacy.family))
    .map((request) => ({ ...request, sides: 1 }));
  const ours = designsFor(fc.sample(fc.noBias(shared), { seed: 101, numRuns }));
  const errors = printRow(`${label}: trialbounds`, ours, numRuns);
  expect(Math.max(...errors.map((error) => error.bound))).toBeLessThan(1e-8);
  for (const peer of ['gsDesign', 'rpact'] as const) {
    const theirs = peerDesigns(
      peer,
      ours.map(({ spec }) => spec),
    );
    if (theirs) printRow(`${label}: ${peer}`, theirs.filter(Boolean), numRuns);
  }
});
