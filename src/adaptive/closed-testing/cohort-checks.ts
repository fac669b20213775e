// What a schema cannot say about a cohort-wise survival analysis.
import type {
  CohortHypothesis,
  CohortSubject,
  SurvivalCohortsRequest,
} from '../../../schemas/adaptive/survival-cohorts.ts';
import { invalid } from '../../refusal.ts';
import { type CombinationTest, canStopAt } from '../combination/combination.ts';

function armOf({ arm, name }: CohortHypothesis): string {
  return arm ?? name;
}

/** Whether a subject enters the hypothesis's comparison. */
export function countsFor(
  hypothesis: CohortHypothesis,
  { arm, subgroups = [] }: CohortSubject,
  control: string,
): boolean {
  const { subgroup } = hypothesis;
  return (arm === control || arm === armOf(hypothesis)) && (!subgroup || subgroups.includes(subgroup));
}

function checkHypothesis({ hypotheses, control, intersection }: SurvivalCohortsRequest, i: number): void {
  const hypothesis = hypotheses[i];
  const { name, subgroup } = hypothesis;
  const at = `/hypotheses/${i}`;
  if (armOf(hypothesis) === control)
    throw invalid(
      `${at}/arm`,
      `The arm of ${name} is ${control}, which is the control. Give a treatment arm.`,
    );
  const twin = hypotheses
    .slice(0, i)
    .find((other) => armOf(other) === armOf(hypothesis) && other.subgroup === subgroup);
  if (twin)
    throw invalid(at, `${name} compares the same subjects as ${twin.name}. Give it another arm or subgroup.`);
  if ((intersection === 'dunnett' || intersection === 'pooled') && subgroup !== hypotheses[0].subgroup) {
    throw invalid(
      '/intersection',
      `intersection is ${intersection}, which is for arms in one population, but ${name} and ${hypotheses[0].name} differ in subgroup. Use simes or bonferroni.`,
    );
  }
}

/** A cohort that lies wholly within a subgroup with less than this chance was recruited from it alone. */
const BY_CHANCE = 0.01;

/** After enrichment a cohort speaks for the subgroup only, so the wider population must be marked as dropped. */
function checkStillRecruited(
  { hypotheses, subjects, control }: SurvivalCohortsRequest,
  i: number,
  count: number,
): void {
  const wider = hypotheses[i];
  const own = subjects.filter((subject) => countsFor(wider, subject, control));
  const cohorts = Array.from({ length: wider.lastCohort ?? count }, (): CohortSubject[] => []);
  for (const subject of own) cohorts[subject.cohort - 1]?.push(subject);
  for (const subgroup of new Set(hypotheses.flatMap((other) => other.subgroup ?? []))) {
    const shares = cohorts.map(
      (cohort) => cohort.filter(({ subgroups }) => subgroups?.includes(subgroup)).length / cohort.length,
    );
    const k = shares.findIndex((share, j) => share === 1 && shares[0] ** cohorts[j].length < BY_CHANCE);
    if (k < 0) continue;
    throw invalid(
      `/hypotheses/${i}/lastCohort`,
      `Every subject of ${wider.name} in cohort ${k + 1} is in the subgroup ${subgroup}, unlike those of cohort 1, so that cohort does not test ${wider.name}. If recruitment was restricted, give it lastCohort: ${k}.`,
    );
  }
}

/** `count` is the number of cohorts. */
export function checkCohortRequest(request: SurvivalCohortsRequest, count: number): void {
  const { hypotheses, subjects, control } = request;
  for (const i of hypotheses.keys()) checkHypothesis(request, i);
  const arms = new Set([control, ...hypotheses.map(armOf)]);
  const reach = Math.max(...hypotheses.map(({ lastCohort }) => lastCohort ?? Infinity));
  subjects.forEach(({ arm, cohort }, n) => {
    if (!arms.has(arm)) {
      throw invalid(
        `/subjects/${n}/arm`,
        `arm is ${arm}, but it must be one of ${[...arms].join(', ')}. Every arm with which the trial began needs a hypothesis, dropped or not.`,
      );
    }
    if (cohort > reach)
      throw invalid(
        `/subjects/${n}/cohort`,
        `cohort is ${cohort}, but every hypothesis has a lastCohort of at most ${reach}.`,
      );
  });
  for (const i of hypotheses.keys()) checkStillRecruited(request, i, count);
}

export function checkNoEarlyStop(test: CombinationTest): void {
  const stage = test.shares.findIndex(
    (_, k) => k < test.stages - 1 && (canStopAt(test, k) || test.futilityBound(k) !== undefined),
  );
  if (stage < 0) return;
  throw invalid(
    '/combination',
    `combination can stop at stage ${stage + 1}, but a cohort's statistic is not known until its follow-up ends, after the interim analysis. Leave out its efficacy and futility bounds.`,
  );
}
