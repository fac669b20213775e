import { expect, test } from 'vitest';
import { EnrichmentRuleRequest } from '../../../schemas/adaptive/enrichment-rule.ts';
import { ClosedTest } from '../../../src/adaptive/closed-testing/closed-test.ts';
import { OrderedPTest } from '../../../src/adaptive/closed-testing/intersections.ts';
import { planCombination } from '../../../src/adaptive/combination/plan.ts';
import { enrichmentRule } from '../../../src/adaptive/enrichment/optimal-rule.ts';
import { upperTail } from '../../../src/numerics/normal.ts';
import { Random } from '../../../src/numerics/random.ts';
import { Tally } from '../../../src/simulation/tally.ts';
import { expectClose } from '../../support/close.ts';
import { expectNear } from '../../support/simulation.ts';
import { caller, expectRefusal, inverseNormal } from '../support.ts';

const ruleOf = caller(EnrichmentRuleRequest, enrichmentRule);
const share = 0.4;
const trial = { sd: 25, perArm: [60, 90], prevalence: share };
const prior = [
  { weight: 3, subgroup: 12, complement: 2, subgroupSd: 5, complementSd: 4, correlation: 0.6 },
  { weight: 1, subgroup: 0, complement: 0 },
];
const answer = ruleOf({
  ...trial,
  prior,
  scenarios: [
    { subgroup: 10, complement: 0 },
    { subgroup: 0, complement: 0 },
  ],
});

/** Trials with effects drawn from the prior, decided by the closed test, with the rule's edge moved by `shift`. */
function simulated(shift: number) {
  const closed = new ClosedTest(
    planCombination(inverseNormal(trial.perArm.map(Math.sqrt)) as never),
    new OrderedPTest('simes', 2),
    2,
  );
  const random = new Random(6, 0);
  const [gain, enriched, full] = new Tally().several(3);
  const { regions } = answer;
  const spacing = regions[1].subgroup - regions[0].subgroup;
  for (let run = 0; run < 150_000; run++) {
    const [u, v, spread] = [random.normal(), random.normal(), random.uniform() < 0.75 ? 1 : 0];
    const thetas = [spread * (12 + 5 * u), spread * (2 + 4 * (0.6 * u + 0.8 * v))];
    const stage = (k: number, own: number) => {
      const information = trial.perArm[k] / 1250;
      const [a, b] = [own, 1 - share].map(
        (part, i) => thetas[i] + random.normal() / Math.sqrt(part * information),
      );
      return {
        a,
        b,
        z: [a * Math.sqrt(own * information), (share * a + (1 - share) * b) * Math.sqrt(information)],
      };
    };
    const first = stage(0, share);
    const row = regions[Math.max(0, Math.min(80, Math.round((first.a - regions[0].subgroup) / spacing)))];
    const enrich = row.enrich.some(
      ({ from, to }) => first.b - shift > (from ?? -Infinity) && first.b - shift < (to ?? Infinity),
    );
    closed.reset();
    closed.step(0, first.z, 3);
    const rejected = closed.step(1, stage(1, enrich ? 1 : share).z, enrich ? 1 : 3);
    gain.add((rejected ? share * thetas[0] : 0) + (rejected & 2 ? (1 - share) * thetas[1] : 0));
    enriched.add(Number(enrich));
    full.add(rejected >> 1);
  }
  return { gain: gain.mean(), enriched: enriched.mean(), full: full.mean() };
}

test('the gain and chances of the rule are those of simulated closed tests, and a moved edge gains less', () => {
  const { adaptive, enrich } = answer.overPrior;
  const { gain, enriched, full } = simulated(0);
  expectNear(gain, adaptive.gain);
  expectNear(enriched, enrich);
  expectNear(full, adaptive.rejectFull);
  for (const shift of [-4, 4]) expect(simulated(shift).gain?.estimate).toBeLessThan(gain?.estimate as number);
});

test('the subgroup-only trial has the power of a z test, and every trial keeps alpha', () => {
  const [effect, none] = answer.scenarios;
  const power = upperTail(1.959963985 - 10 * Math.sqrt(150 / 1250));
  expectClose(
    [effect.subgroupOnly.rejectSubgroupOnly, effect.subgroupOnly.gain],
    [power, share * 10 * power],
    1e-8,
  );
  for (const { rejectFull, rejectSubgroupOnly } of [none.adaptive, none.fullPopulation])
    expect(rejectFull + rejectSubgroupOnly).toBeLessThan(0.025);
});

test('a prior in the wrong units is refused', () => {
  expectRefusal(
    () => ruleOf({ ...trial, prior: [{ subgroup: 0, complement: 0, subgroupSd: 500 }] }),
    '/prior',
    'no-answer',
  );
});
