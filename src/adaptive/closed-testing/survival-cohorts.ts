// The analysis of Jenkins, Stone and Jennison (2011): a stage is a cohort of subjects with all its follow-up, so
// an interim choice that used those subjects' early outcomes cannot bias the next stage (Jennison 2022, 6.2).

import type {
  CohortSubject,
  SurvivalCohortsAnswer,
  SurvivalCohortsRequest,
} from '../../../schemas/adaptive/survival-cohorts.ts';
import { logRank } from '../../analysis/statistics/log-rank.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { testFor } from '../combination/describe-test.ts';
import { endpointOrDefault } from '../stages/read-stages.ts';
import { smallStageWarnings } from '../stages/small-stage.ts';
import { checkHypotheses, closedTable } from './closed-table.ts';
import { checkCohortRequest, checkNoEarlyStop, countsFor } from './cohort-checks.ts';
import { type IntersectionTest, OrderedPTest } from './intersections.ts';
import { affordableDunnett } from './plan-dunnett.ts';

const LOWER_IS_BETTER = {
  type: 'survival',
  hazardRatio: 0.5,
  nullEffect: 1,
  allocationRatio: 1,
  method: 'schoenfeld',
  dropoutHazard: 0,
} as const;

interface Comparison {
  control: number;
  treatment: number;
  events: number;
  excess: number;
  variance: number;
}

/** The log-rank test, within one cohort, of the arms of any set of hypotheses together against control. */
function cohortTester(
  { hypotheses, control }: SurvivalCohortsRequest,
  cohort: CohortSubject[],
  nullRatio: number,
): (set: number) => Comparison {
  const subjects = cohort.sort((a, b) => a.time - b.time);
  const data = {
    time: Float64Array.from(subjects, ({ time }) => time),
    event: Uint8Array.from(subjects, ({ event }) => Number(event)),
    treated: Uint8Array.from(subjects, ({ arm }) => Number(arm !== control)),
  };
  const countsIn = subjects.map((subject) =>
    hypotheses.reduce(
      (set, hypothesis, i) => (countsFor(hypothesis, subject, control) ? set | (1 << i) : set),
      0,
    ),
  );
  const order = new Uint32Array(subjects.length);
  return (set) => {
    let [size, treatment, events] = [0, 0, 0];
    for (let n = 0; n < subjects.length; n++) {
      if ((countsIn[n] & set) === 0) continue;
      order[size++] = n;
      treatment += data.treated[n];
      events += data.event[n];
    }
    return {
      control: size - treatment,
      treatment,
      events,
      ...logRank(data, order.subarray(0, size), nullRatio),
    };
  };
}

function checkComparison(
  { control, treatment, variance }: Comparison,
  name: string,
  i: number,
  cohort: number,
): void {
  if (control === 0 || treatment === 0) {
    const advice = cohort > 1 ? ` If it was dropped, give it lastCohort: ${cohort - 1}.` : '';
    throw invalid(
      `/hypotheses/${i}`,
      `Cohort ${cohort} has ${treatment} treated and ${control} control subjects for ${name}, and a test needs both. Check the labels.${advice}`,
    );
  }
  if (!(variance > 0)) {
    throw noAnswer(
      `/hypotheses/${i}`,
      `Cohort ${cohort} has no event for ${name} while both arms are at risk, so it has no log-rank test.`,
    );
  }
}

export function analyseCohorts(request: SurvivalCohortsRequest): SurvivalCohortsAnswer {
  const { hypotheses, subjects, intersection } = request;
  const count = subjects.reduce((most, { cohort }) => Math.max(most, cohort), 1);
  checkHypotheses(hypotheses, count);
  checkCohortRequest(request, count);
  const { test, warnings } = testFor(
    request,
    count,
    `/subjects/${subjects.findIndex(({ cohort }) => cohort === count)}/cohort`,
  );
  checkNoEarlyStop(test);
  const spec = request.endpoint ?? LOWER_IS_BETTER;
  const endpoint = endpointOrDefault(spec);
  const { direction, nullEffect } = endpoint.scale;
  const zOf = ({ excess, variance }: Comparison): number => (direction * excess) / Math.sqrt(variance);
  const testers = Array.from({ length: count }, (_, k) =>
    cohortTester(
      request,
      subjects.filter(({ cohort }) => cohort === k + 1),
      nullEffect,
    ),
  );

  const results = hypotheses.map(({ name, lastCohort }, i) =>
    testers.slice(0, lastCohort).map((tester, k) => {
      const result = tester(1 << i);
      checkComparison(result, name, i, k + 1);
      warnings.push(...smallStageWarnings(`Cohort ${k + 1} of ${name}`, result.events, endpoint));
      return result;
    }),
  );
  const intersectionTest = (): IntersectionTest => {
    if (intersection === 'bonferroni' || intersection === 'simes')
      return new OrderedPTest(intersection, hypotheses.length);
    if (intersection === 'dunnett') {
      const ratioOf = ({ treatment, control }: Comparison): number =>
        endpointOf({ ...spec, allocationRatio: treatment / control }).varianceRatio;
      return affordableDunnett(testers.map((_, k) => results.map((own) => own[k] && ratioOf(own[k]))));
    }
    let tester = testers[0];
    return {
      load: (k): void => {
        tester = testers[k];
      },
      zOf: (set) => zOf(tester(set)),
    };
  };
  const table = closedTable(
    test,
    intersectionTest(),
    hypotheses.map(({ name }, i) => ({ name, z: results[i].map(zOf) })),
  );
  const comparisons = results.flatMap((own, i) =>
    own.map((result, k) => ({
      name: hypotheses[i].name,
      cohort: k + 1,
      sampleSize: result.control + result.treatment,
      events: result.events,
      information: result.variance,
      z: zOf(result),
    })),
  );
  return { ...table, comparisons, warnings: [...warnings, ...table.warnings] };
}
