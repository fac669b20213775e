// The parametric groups of a sequential graph, checked, and the part of each that lies in an intersection.
import type { SequentialGraphRequest } from '../../../schemas/multiplicity/sequential-graph.ts';
import { MOST_VARIABLES } from '../../numerics/multivariate-normal.ts';
import { invalid, noAnswer, repointed } from '../../refusal.ts';
import { checkCorrelation } from '../correlation.ts';
import { type Group, readGroups } from './groups.ts';
import { type JointTest, jointCorrelation } from './joint-bounds.ts';
import type { ReadHypothesis } from './read-hypothesis.ts';

export interface JointGroup extends JointTest {
  members: number[];
}

const MOST_HYPOTHESES = 8;

type Sent = NonNullable<SequentialGraphRequest['groups']>[number];

function jointGroup(sent: Sent, { members }: Group, read: readonly ReadHypothesis[], at: string): JointGroup {
  const longest = members.map((i) => read[i].analyses).reduce((a, b) => (b.length > a.length ? b : a));
  const odd = members.findIndex((i) => read[i].analyses.some((analysis, k) => analysis !== longest[k]));
  if (odd >= 0)
    throw invalid(
      `${at}/hypotheses/${odd}`,
      'The hypotheses of a group are looked at in the same analyses, until each ends. This one has null where another has a look.',
    );
  const correlations = sent.correlationByLook ?? longest.map(() => sent.correlation ?? []);
  if (correlations.length < longest.length)
    throw invalid(
      `${at}/correlationByLook`,
      `correlationByLook has ${correlations.length} matrices, but the group has ${longest.length} looks.`,
    );
  const field = (k: number): string =>
    `${at}/${sent.correlationByLook ? `correlationByLook/${k}` : 'correlation'}`;
  for (const [k, matrix] of correlations.entries())
    repointed(
      (pointer) => pointer.replace('/correlation', field(k)),
      () => checkCorrelation(matrix, members.length),
    );
  const group = { members, tests: members.map((i) => read[i].test), correlations };
  const whole = jointCorrelation(group);
  if (whole.length > MOST_VARIABLES)
    throw noAnswer(
      at,
      `This group has ${whole.length} looks over all its hypotheses, and the limit is ${MOST_VARIABLES}.`,
    );
  repointed(
    () => field(0),
    () => checkCorrelation(whole, whole.length),
  );
  return group;
}

export function readJointGroups(
  { hypotheses, groups = [] }: SequentialGraphRequest,
  read: readonly ReadHypothesis[],
): JointGroup[] {
  groups.forEach(({ test, correlation, correlationByLook }, g) => {
    if (test === 'simes' || test === 'hochberg')
      throw invalid(
        `/groups/${g}/test`,
        `test is ${test}, which is not known to hold its level over several analyses. Use parametric or bonferroni.`,
      );
    if (correlation && correlationByLook)
      throw invalid(
        `/groups/${g}/correlationByLook`,
        'Both correlation and correlationByLook were given. Give one.',
      );
  });
  const found = readGroups(
    hypotheses,
    groups.map((group) => ({ ...group, correlation: group.correlation ?? group.correlationByLook?.[0] })),
  );
  if (found.length > 0 && hypotheses.length > MOST_HYPOTHESES)
    throw noAnswer(
      '/groups',
      `A sequential graph with groups has at most ${MOST_HYPOTHESES} hypotheses, but this has ${hypotheses.length}.`,
    );
  return found.map((group) => {
    const g = groups.findIndex((sent) => sent.hypotheses[0] === hypotheses[group.members[0]].name);
    return jointGroup(groups[g], group, read, `/groups/${g}`);
  });
}

/** The hypotheses that hold weight in an intersection, split into those that are tested together. */
export function partsOf(
  groups: readonly JointGroup[],
  read: readonly ReadHypothesis[],
  weights: readonly number[],
): JointGroup[] {
  const alone = read.flatMap(({ test }, i) =>
    weights[i] > 0 && !groups.some(({ members }) => members.includes(i))
      ? { members: [i], tests: [test], correlations: [] }
      : [],
  );
  const together = groups.flatMap(({ members, tests, correlations }) => {
    const kept = [...members.keys()].filter((j) => weights[members[j]] > 0);
    const among = (matrix: number[][]): number[][] =>
      kept.map((row) => kept.map((column) => matrix[row][column]));
    return kept.length > 0
      ? {
          members: kept.map((j) => members[j]),
          tests: kept.map((j) => tests[j]),
          correlations: correlations.map(among),
        }
      : [];
  });
  return [...alone, ...together];
}
