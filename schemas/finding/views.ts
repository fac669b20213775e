import type { TSchema } from 'typebox';
import { Warnings } from '../common.ts';
import { either, flag, input, list, optional, output, type Static, text } from '../fields.ts';
import { PlotPath, PlotQuery, ReportQuery } from '../views/views.ts';
import { anyValue, type KindSchemas, kindField, requestOfAnyKind } from './drafts.ts';

const { scale, measure } = PlotQuery.properties;
const PlotChoice = input('One plot.', { name: PlotPath.properties.name, scale, measure });
export type PlotChoice = Static<typeof PlotChoice>;

export interface ViewsRequest {
  designs: ({ id: string } | { kind: string; design: unknown })[];
  plots?: PlotChoice[];
  timeUnit?: string;
}

const DESIGN = 'A request for that kind of design.';

const EXAMPLES = [
  { designs: [{ design: { looks: 3 } }], plots: [{ name: 'boundaries' }, { name: 'power' }] },
  { designs: [{ design: { looks: 3 } }, { design: { looks: 3, efficacy: { family: 'pocock' } } }] },
];

/** As it is documented, and as it is first read: each design is then read by the schema of its kind. */
export function viewsRequestSchemas(kinds: readonly KindSchemas[]): Record<'documented' | 'outer', TSchema> {
  const request = (design: TSchema): TSchema => {
    const source = either('One design.', [
      input('A design that need not be stored.', { kind: kindField(kinds), design }),
      input('A stored design.', { id: text('Its id.', { minLength: 1, maxLength: 64 }) }),
    ]);
    const fields = {
      designs: list('One design to show, or several to compare.', source, { minItems: 1, maxItems: 6 }),
      plots: optional(list('The plots to draw.', PlotChoice, { maxItems: 8 })),
      timeUnit: ReportQuery.properties.timeUnit,
    };
    return input('What to show.', fields, { title: 'ViewsRequest', examples: EXAMPLES });
  };
  return { documented: request(requestOfAnyKind(DESIGN, kinds)), outer: request(anyValue(DESIGN)) };
}

const ShownTable = output('A table whose figures are rounded for reading.', {
  caption: text('Its title.'),
  columns: list(
    'The first names the rows.',
    output('One column.', {
      heading: text('It may hold a line break.'),
      cells: list('One for each row.', text('Plain text.')),
      words: optional(flag('True if it holds words, which are set to the left.')),
    }),
  ),
  note: optional(text('What a reader should know about it.')),
});

export const Views = output(
  'What a page needs to show one design, or to compare several.',
  {
    title: text('A heading.'),
    facts: list(
      'The assumptions in words, or a line on each design compared.',
      output('One fact.', { label: text('What it is about.'), value: text('The fact.') }),
    ),
    tables: list('Bounds and sizes.', ShownTable),
    plots: list(
      'In the order asked for.',
      output('One plot, or why there is none.', {
        name: PlotPath.properties.name,
        svg: optional(text('An SVG document.')),
        reason: optional(text('Why it cannot be drawn for these designs.')),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'Views' },
);
export type Views = Static<typeof Views>;
