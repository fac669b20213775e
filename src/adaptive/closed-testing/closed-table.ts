// A closed test taken through a trial's stages, with the table of intersections that shows its working.

import type { ClosedTestAnswer } from '../../../schemas/adaptive/closed-tests.ts';
import type { Warning } from '../../../schemas/common.ts';
import { membersOf } from '../../multiplicity/members.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { orWarn } from '../combination/analyse.ts';
import type { CombinationTest } from '../combination/combination.ts';
import { describeBounds, describeStage, tidy } from '../combination/describe-test.ts';
import type { RepeatedP } from '../combination/repeated-p.ts';
import { activeAt } from './by-hypothesis.ts';
import { cappedPWarnings } from './capped-p.ts';
import { ClosedTest, DROPPED, OPEN, REJECTED } from './closed-test.ts';
import type { IntersectionTest } from './intersections.ts';
import { repeatedAdjustedP } from './repeated-adjusted-p.ts';

/** A hypothesis with the z of each stage until it was dropped. */
export interface HypothesisStatistics {
  name: string;
  z: readonly number[];
}

type Row = ClosedTestAnswer['intersections'][number];
type Verdict = ClosedTestAnswer['hypotheses'][number];

/** Intersections times stages: 12 hypotheses over 20 stages, or 9 over 100. */
const LARGEST_TABLE = 4096 * 20;

/** Refuses a repeated name, and a table that is too large. */
export function checkHypotheses(hypotheses: readonly { name: string }[], stages: number): void {
  const names = hypotheses.map(({ name }) => name);
  const repeat = names.findIndex((name, i) => names.indexOf(name) < i);
  if (repeat >= 0)
    throw invalid(
      `/hypotheses/${repeat}/name`,
      `name is ${names[repeat]}, as for an earlier hypothesis. Give each its own.`,
    );
  const most = LARGEST_TABLE / 2 ** names.length;
  if (stages > most)
    throw noAnswer(
      '/hypotheses',
      `${names.length} hypotheses can be tested over at most ${most} stages, but there are ${stages}.`,
    );
}

/** Smaller sets first, and among equals the one with the earliest member that the other lacks. */
function tableOrder(rows: readonly Row[]): number[] {
  const earlier = (a: number, b: number): number => ((a ^ b) & -(a ^ b) & a ? -1 : 1);
  return [...rows.keys()]
    .slice(1)
    .sort((a, b) => rows[a].hypotheses.length - rows[b].hypotheses.length || earlier(a, b));
}

function verdictOn(name: string, rows: readonly Row[], lost: boolean): Verdict {
  const rejected = rows.every((row) => row.rejected);
  const largest = Math.max(...rows.map((row) => row.p ?? 0));
  return {
    name,
    rejected,
    rejectedAt: rejected ? Math.max(...rows.map((row) => row.rejectedAt ?? 0)) : null,
    open: !rejected && !lost,
    adjustedP: largest === 1 || rows.every((row) => row.p !== null) ? largest : null,
  };
}

function lateRejections(
  statistics: readonly HypothesisStatistics[],
  verdicts: readonly Verdict[],
): Warning[] {
  return verdicts.flatMap(({ name, rejectedAt }, i) => {
    if (rejectedAt === null || rejectedAt <= statistics[i].z.length) return [];
    const message = `${name} passed its own test before it was dropped, and its last intersection was rejected at stage ${rejectedAt} on the data of other hypotheses. The familywise error is still controlled.`;
    return [{ code: 'rejected-after-drop', message }];
  });
}

export function closedTable(
  test: CombinationTest,
  intersection: IntersectionTest,
  statistics: readonly HypothesisStatistics[],
  repeatedP?: RepeatedP,
): ClosedTestAnswer {
  const closed = new ClosedTest(test, intersection, statistics.length);
  const { all, scores, status, stageZ } = closed;
  const rows: Row[] = Array.from({ length: all + 1 }, (_, set) => ({
    hypotheses: membersOf(set).map((i) => statistics[i].name),
    stages: [],
    rejected: false,
    rejectedAt: null,
    p: null,
  }));
  const warnings: Warning[] = [];
  const testedScores: Float64Array[] = [];
  const canAccept = test.binding && test.shares.some((_, k) => test.futilityBound(k) !== undefined);

  for (let k = 0; statistics.some(({ z }) => k < z.length); k++) {
    const active = activeAt(
      statistics.map(({ z }) => z),
      k,
    );
    const before = status.slice();
    closed.step(
      k,
      statistics.map(({ z }) => z[k] ?? 0),
      active,
    );
    const tested = (set: number): boolean => (set & active) !== 0 && (before[set] === OPEN || !canAccept);
    testedScores.push(scores.map((score, set) => (tested(set) ? score : -Infinity)));
    let futile = 0;
    for (let set = 1; set <= all; set++) {
      const row = rows[set];
      const z = stageZ[set & active];
      row.stages.push((set & active) === 0 ? null : describeStage(test, k, scores[set], z));
      if (status[set] === OPEN && test.decide(k, scores[set], z) === 'stop-futility') futile |= set & active;
      if (row.p !== null || status[set] === OPEN) continue;
      row.p = status[set] === DROPPED ? 1 : tidy(test.overallP(k, scores[set], z));
      row.rejected = status[set] === REJECTED;
      row.rejectedAt = row.rejected ? k + 1 : null;
    }
    if (futile !== 0) {
      const message = `At stage ${k + 1} an intersection that holds ${rows[futile].hypotheses.join(' or ')} crossed the non-binding futility bound. Its test goes on.`;
      warnings.push({ code: 'futility-crossed', message });
    }
  }

  const lost = closed.lost();
  const hypotheses = statistics.map(({ name }, i) =>
    verdictOn(
      name,
      rows.filter((_, set) => (set >> i) & 1),
      ((lost >> i) & 1) === 1,
    ),
  );
  const repeated =
    repeatedP &&
    orWarn('repeatedP', warnings, () => repeatedAdjustedP(testedScores, repeatedP, statistics.length));
  return {
    alpha: test.alpha,
    hypotheses: hypotheses.map((verdict, i) => ({ ...verdict, repeatedP: repeated?.[i] })),
    intersections: tableOrder(rows).map((set) => rows[set]),
    bounds: describeBounds(test),
    warnings: [
      ...warnings,
      ...lateRejections(statistics, hypotheses),
      ...cappedPWarnings(test, rows, statistics),
    ],
  };
}
