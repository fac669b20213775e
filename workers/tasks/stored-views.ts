// What the view tasks share. Designs arrive as the JSON that the store gave.
import { ownViewsOf, viewOf } from '../../src/kinds/dispatch.ts';
import { designAssumptions } from '../../src/views/assumption-sheet.ts';
import type { DesignView } from '../../src/views/designs/view.ts';
import type { Writable } from '../../src/views/render/write.ts';

/** The kind of the design knows what it is. */
export const parsed = (json: string): never => JSON.parse(json) as never;

export function storedView(json: string, timeUnit?: string): DesignView {
  return { ...viewOf(JSON.parse(json)), timeUnit };
}

/** The view, with the designs whose ids and assumptions its workbook records. */
export function restingOn(designs: readonly string[], view: Writable, timeUnit?: string): Writable {
  const assumptions: Writable['assumptions'] = () =>
    designs.map((json) => {
      const design = parsed(json);
      return (
        ownViewsOf(design)?.assumptions(design, timeUnit) ?? designAssumptions(storedView(json, timeUnit))
      );
    });
  return { ...view, assumptions };
}
