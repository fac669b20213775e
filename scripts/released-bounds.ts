// The monitored bounds that a release gives its stored designs, which every later release must give too.

type Bound = { z?: number; count?: number } | null;

interface MonitoredLook {
  efficacy: Bound;
  futility: Bound;
  decisionZ?: number | null;
}

interface Looks {
  looks: MonitoredLook[];
}

type LookBounds = Record<string, number | null>;

export interface RecordedBounds {
  request: object;
  bounds: LookBounds[];
}

/** Off the plan of every design: an interim look, then trials that end short of the maximum and past it. */
const TRIALS = [
  { fractions: [0.45], final: false },
  { fractions: [0.22, 0.58, 0.93], final: true },
  { fractions: [0.41, 1.08], final: true },
];

/** A pipeline that was predicted off plan, and came in shorter still. */
const DELAYED_STOP = { looks: [{ fraction: 0.45, pipeline: 0.25 }], withPipeline: { fraction: 0.6 } };

/** The cases at the last look of the exact design in the store. */
const EXACT_EVENTS = 100;

function requestsFor(kind: string): object[] {
  const requests = TRIALS.map(({ fractions, final }) => ({
    looks: fractions.map((fraction) =>
      kind === 'exact' ? { events: Math.round(EXACT_EVENTS * fraction) } : { fraction },
    ),
    final,
  }));
  if (kind === 'graph') return requests.map((own) => ({ hypotheses: [{ name: 'a', ...own }] }));
  return kind === 'delayed-response' ? [...requests, DELAYED_STOP] : requests;
}

/** Only the z or the count, on which decisions are made. What describes a bound may be corrected later. */
export function boundsIn(answer: Looks | { hypotheses: { levels: Looks[] }[] }): LookBounds[] {
  const { looks } =
    'looks' in answer ? answer : { looks: answer.hypotheses[0].levels.flatMap((level) => level.looks) };
  return looks.map(({ efficacy, futility, decisionZ }) => ({
    efficacy: efficacy?.z ?? efficacy?.count ?? null,
    futility: futility?.z ?? futility?.count ?? null,
    ...(decisionZ !== undefined && { decision: decisionZ }),
  }));
}

/** By design id. `post` gives the body of an answer that succeeded. */
export async function recordBounds(
  designs: readonly { id: string; kind: string }[],
  post: (url: string, request: object) => Promise<string>,
): Promise<Record<string, RecordedBounds[]>> {
  const recorded: Record<string, RecordedBounds[]> = {};
  for (const { id, kind } of designs) {
    recorded[id] = [];
    for (const request of requestsFor(kind)) {
      const answer = await post(`/designs/${id}/boundaries`, request);
      recorded[id].push({ request, bounds: boundsIn(JSON.parse(answer)) });
    }
  }
  return recorded;
}
