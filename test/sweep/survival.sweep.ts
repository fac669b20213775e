// npm run accuracy -- survival: the stated power and α of survival designs beside subject-level simulation.
import { expect, test } from 'vitest';
import { Random } from '../../src/numerics/random.ts';
import { Refusal } from '../../src/refusal.ts';
import { design } from '../support/design.ts';
import { simulate } from '../support/simulation.ts';
import { randomSurvivalDesign, TESTS } from '../support/survival.ts';
import { peerPowers } from './survival-peers.ts';

/** For each test: whether other software can state the design, and its allocation. */
const KINDS = [
  [true, 1],
  [true, 2],
  [true, 0.5],
  [false, 1],
  [false, 1],
  [false, 2],
] as const;
const TRIALS = { power: 20_000, alpha: 40_000 };
const EVENTS = { least: 150, most: 320 };

/** The first random design with a fitting number of events, at its whole number of subjects. */
function drawn(random: Random, name, plain: boolean, allocationRatio: number) {
  for (let attempt = 0; attempt < 500; attempt++) {
    const request = randomSurvivalDesign(random, name, plain, allocationRatio);
    try {
      const { events, sampleSize, warnings } = design(request);
      if (warnings.some(({ code }) => code === 'events-may-not-come')) continue;
      const stated = { ...request, maxSampleSize: 6 * Math.ceil(sampleSize.max / 6) };
      if (events.max >= EVENTS.least && events.max <= EVENTS.most)
        return { request: stated, made: design(stated) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  throw new Error(`No ${name} design had a fitting number of events.`);
}

function summary(errors: number[]): string {
  const known = errors.filter(Number.isFinite);
  if (known.length === 0) return '';
  const worst = known.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return `${(known.reduce((total, error) => total + Math.abs(error), 0) / known.length).toFixed(4)} / ${worst.toFixed(4)}`;
}

test.each(Object.keys(TESTS).map((name, i) => [name, i]))(
  '%s keeps its stated power and alpha',
  (name, stream) => {
    const random = new Random(15, stream);
    const rows = KINDS.map(([plain, allocationRatio], seed) => {
      const { request, made } = drawn(random, name, plain, allocationRatio);
      const run = (replicates: number, truth = {}) =>
        simulate({ design: request, replicates, truth, seed: 10 * stream + seed + 1 }).reject.estimate;
      const power = run(TRIALS.power);
      const stated = made.looks.reduce((total, look) => total + (look.efficacy?.stopNull ?? 0), 0);
      const alpha = allocationRatio === 1 ? stated - run(TRIALS.alpha, { hazardRatio: 1 }) : Number.NaN;
      return { made, plain, power, alpha };
    });
    const shared = rows.filter(({ plain }) => plain);
    const ours = (some: typeof rows) => some.map(({ made, power }) => made.power - power);
    const theirs = (peer) =>
      peerPowers(
        peer,
        shared.map(({ made }) => made),
      ).map((power, i) => power - shared[i].power);
    const alphas = rows.map(({ alpha }) => alpha).filter(Number.isFinite);
    const cells = [ours(rows), alphas, ours(shared), theirs('gsDesign2'), theirs('lrstat')].map(summary);
    process.stdout.write(`| ${name} | ${cells.join(' | ')} |\n`);
    expect(Math.max(...ours(rows).map(Math.abs))).toBeLessThan(0.01);
    expect(Math.max(...alphas.map(Math.abs))).toBeLessThan(0.003);
  },
);
