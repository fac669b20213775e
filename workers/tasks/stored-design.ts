import type { SequentialDesign } from '../../schemas/design/design.ts';
import type { StoredDesign } from '../../schemas/design/stored-design.ts';
import { noAnswer } from '../../src/refusal.ts';

/** The kinds whose bounds are ordinary, so that the ordinary routes apply. */
const SEQUENTIAL_KINDS: readonly string[] = ['group-sequential', 'optimal'];

/** A stored design's JSON, for a route that needs ordinary bounds. */
export function sequentialDesign(json: string): SequentialDesign {
  const design: StoredDesign = JSON.parse(json);
  if (SEQUENTIAL_KINDS.includes(design.kind)) return design as SequentialDesign;
  throw noAnswer(
    '',
    `This is a ${design.kind} design, whose stopping rule is of another kind. Use the routes under /designs/{id}/${design.kind}.`,
  );
}
