// A request for a design with several hypotheses in its one canonical form, from which the id is made.
import type { Design } from '../../../schemas/design/design.ts';
import type { DesignSpec, GivenSize } from '../../../schemas/design/design-request.ts';
import type {
  GraphDesignRequest,
  GraphSpec,
  HypothesisSpec,
  PlannedHypothesis,
} from '../../../schemas/graph-design/design.ts';
import { normaliseDesign } from '../../design/planning/normalise.ts';
import { invalid, noAnswer, under } from '../../refusal.ts';
import { readGraph } from '../graph/read-graph.ts';

type Sized = Pick<Design, 'events' | 'sampleSize' | 'information'> & { spec: GivenSize };

const statesSize = ({ maxEvents, maxSampleSize, maxInformation }: GivenSize): boolean =>
  (maxEvents ?? maxSampleSize ?? maxInformation) !== undefined;

/** The field that holds a design to the size that it was solved for; none if it states its size. */
export function keptSize({ spec, events, sampleSize, information }: Sized): GivenSize {
  if (statesSize(spec)) return {};
  if (events) return { maxEvents: events.max };
  return sampleSize ? { maxSampleSize: sampleSize.max } : { maxInformation: information.max };
}

/** Where the request names stored designs. */
export function namedDesigns({ hypotheses }: GraphDesignRequest): { id: string; pointer: string }[] {
  return hypotheses.flatMap(({ design }, i) =>
    typeof design === 'string' ? [{ id: design, pointer: `/hypotheses/${i}/design` }] : [],
  );
}

/** The request with each id replaced by that design's own request, at its size. */
export function withNamedDesigns(
  request: GraphDesignRequest,
  stored: ReadonlyMap<string, { kind: string }>,
): GraphDesignRequest {
  const hypotheses = request.hypotheses.map((hypothesis, i) => {
    const found = typeof hypothesis.design === 'string' && stored.get(hypothesis.design);
    if (!found) return hypothesis;
    if (found.kind !== 'group-sequential') {
      throw noAnswer(
        `/hypotheses/${i}/design`,
        `The kind of this design is ${found.kind}, whose bounds hold at its own alpha alone. Give a design made by POST /designs.`,
      );
    }
    const { alpha: _, ...design } = (found as Design).spec;
    return { ...hypothesis, design: { ...design, ...keptSize(found as Design) } };
  });
  return { ...request, hypotheses };
}

function checkTestable(spec: DesignSpec, weight: number): void {
  if (spec.sides === 2)
    throw invalid(
      '/sides',
      'sides is 2, but a graph is one-sided. Leave sides out, and give the graph half of the two-sided alpha.',
    );
  if (spec.futility?.binding) {
    throw invalid(
      '/futility/binding',
      'binding is true, but the efficacy bounds change with the level, so they cannot count on a futility bound. Give binding: false.',
    );
  }
  if (weight === 0 && !statesSize(spec)) {
    throw invalid(
      '',
      'This hypothesis has no weight at first, so it has no level at which to be sized. Give its maxEvents, maxSampleSize or maxInformation.',
    );
  }
}

function normaliseOwn(
  { design }: PlannedHypothesis,
  weight: number,
  alpha: number,
): HypothesisSpec['design'] {
  if (typeof design === 'string')
    throw noAnswer('', 'The id of a stored design cannot be used here. Give its request, without alpha.');
  const spec = normaliseDesign({ ...design, alpha: (weight || 1) * alpha });
  checkTestable(spec, weight);
  const { alpha: _, ...own } = spec;
  return own;
}

function analysesOf({ analyses }: PlannedHypothesis, looks: number, most: number): number[] {
  if (looks > most)
    throw invalid('/design/looks', `The design has ${looks} looks, and in a graph the limit is ${most}.`);
  if (!analyses) return Array.from({ length: looks }, (_, k) => k + 1);
  if (analyses.length !== looks) {
    throw invalid(
      '/analyses',
      `analyses has ${analyses.length} entries, but the design has ${looks} looks. Give one for each look.`,
    );
  }
  const falling = analyses.findIndex((analysis, k) => analysis <= analyses[k - 1]);
  if (falling < 0) return analyses;
  throw invalid(
    `/analyses/${falling}`,
    `analyses must increase, but ${analyses[falling]} follows ${analyses[falling - 1]}.`,
  );
}

/** Where hypotheses have different numbers of looks, a guess at their analyses would be a guess at the order of the tests. */
function checkAnalyses(request: GraphDesignRequest, hypotheses: readonly HypothesisSpec[]): void {
  const count = Math.max(...hypotheses.flatMap(({ analyses }) => analyses));
  const unsaid = hypotheses.findIndex(
    ({ analyses }, i) => !request.hypotheses[i].analyses && analyses.length < count,
  );
  if (unsaid >= 0) {
    throw invalid(
      `/hypotheses/${unsaid}/analyses`,
      `analyses is missing, and this hypothesis has fewer looks than the trial’s ${count} analyses. Say at which they fall, as in [${hypotheses[unsaid].analyses}].`,
    );
  }
  for (let analysis = 1; analysis < count; analysis++) {
    if (hypotheses.some(({ analyses }) => analyses.includes(analysis))) continue;
    throw invalid(
      '/hypotheses',
      `No hypothesis has a look at analysis ${analysis}. Number the analyses from 1, without gaps.`,
    );
  }
}

/** The most looks of one hypothesis: the limit of the schema for analyses. */
const MOST_LOOKS = 20;

export function normaliseGraphDesign(request: GraphDesignRequest): GraphSpec {
  const { alpha } = request;
  const { weights, transitions } = readGraph(request);
  const hypotheses = request.hypotheses.map((hypothesis, i) =>
    under(`/hypotheses/${i}`, () => {
      const design = under('/design', () => normaliseOwn(hypothesis, weights[i], alpha));
      const analyses = analysesOf(hypothesis, design.looks.length, MOST_LOOKS);
      return {
        name: hypothesis.name,
        weight: weights[i],
        design,
        analyses,
        lookBack: hypothesis.lookBack ?? request.lookBack,
      };
    }),
  );
  checkAnalyses(request, hypotheses);
  return { alpha, hypotheses, transitions, lookBack: hypotheses.every(({ lookBack }) => lookBack) };
}
