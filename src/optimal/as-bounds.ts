// From a Bayes rule to an ordinary design, whose bounds meet at the last look and nowhere before.
import { meetingLook } from '../design/bounds/health.ts';
import { type BayesTest, bayesTest } from './best-test.ts';
import { type Traced, traced } from './criterion.ts';
import { attempt, inflationAt, objectiveOf, type Problem } from './problem.ts';

/** The look by which every trial has stopped. */
function endingLook({ boundary }: Traced): number {
  return meetingLook(boundary, boundary.information.length);
}

/** The test up to its ending look, with information as fractions of that look's. */
export function closed(test: Traced): Traced {
  const { boundary, drift } = test;
  const end = endingLook(test);
  const reach = boundary.information[end];
  const z = (boundary.efficacy[end] + boundary.futility[end]) / 2;
  return traced(
    {
      sides: 1,
      information: boundary.information.slice(0, end + 1).map((fraction) => fraction / reach),
      efficacy: [...boundary.efficacy.slice(0, end), z],
      futility: [...boundary.futility.slice(0, end), z],
    },
    drift * Math.sqrt(reach),
  );
}

/**
 * Where sampling is much cheaper on one side, the Bayes rule may go on only in an island on that side, and
 * decide alike above and below it. This is the first look at which it does, or −1.
 */
export function islandLook(test: BayesTest): number {
  const { efficacy, futility } = test.boundary;
  const end = endingLook(test);
  return test.rule.cuts.findIndex((cut, k) => k < end && (cut < futility[k] || cut > efficacy[k]));
}

/** A pair of bounds either widens an island or ends the trial at its look. Undefined if neither will do. */
export function asBounds(problem: Problem, test: BayesTest): Traced | undefined {
  const island = islandLook(test);
  if (island < 0) return closed(test);
  const { drift, prior } = test;
  let best: Traced | undefined;
  for (let final = endingLook(test); final >= island; final--) {
    const looks = problem.looks.slice(0, final + 1);
    if (inflationAt(problem, drift) * looks[final] <= 1) break;
    const found = attempt(problem, () =>
      closed(bayesTest(problem, { looks, drift, prior, boundsOnly: true }, test)),
    );
    if (found && (!best || objectiveOf(problem, found) < objectiveOf(problem, best))) best = found;
  }
  return best;
}
