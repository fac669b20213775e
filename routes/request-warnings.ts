// Warnings about how a design was asked for. Other requests share the stored design, so they are not stored in it.
import type { Warning } from '../schemas/common.ts';
import { type PlannedSizes, rescaledLookWarnings, statedLooks } from '../src/design/stated-looks.ts';
import { ofHypothesis } from '../src/multiplicity/design/plan.ts';

/** A design's looks are its own, or in a graph those of each hypothesis. */
interface DesignRequest {
  looks?: unknown;
  hypotheses?: { name: string; design: { looks?: unknown } }[];
}

function lookWarnings(request: { looks?: unknown }, design: Partial<PlannedSizes>): Warning[] {
  const stated = statedLooks(request);
  const { spec, looks } = design;
  return stated && spec?.endpoint && looks?.length === stated.length
    ? rescaledLookWarnings(stated, { spec, looks })
    : [];
}

/** `found` itself if there is nothing to add. `request` has been read by the schema of its kind. */
export function withRequestWarnings<Found extends { json: string }>(
  found: Found,
  request: DesignRequest,
): Found {
  const { hypotheses = [] } = request;
  if (![request, ...hypotheses.map(({ design }) => design)].some(statedLooks)) return found;
  const stored = JSON.parse(found.json);
  const added = [
    ...lookWarnings(request, stored),
    ...hypotheses.flatMap(({ name, design }, i) =>
      ofHypothesis(name, lookWarnings(design, stored.hypotheses[i].design)),
    ),
  ];
  if (added.length === 0) return found;
  return { ...found, json: JSON.stringify({ ...stored, warnings: [...stored.warnings, ...added] }) };
}
