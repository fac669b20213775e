import Type from 'typebox';
import { IdPath, Warnings } from '../common.ts';
import { identityFields, lookFields, resultFields } from '../design/design.ts';
import {
  choice,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import {
  ALL_FORMATS,
  formatField,
  lenientQuery,
  PAGE_FORMATS,
  PLOT_FORMATS,
  TABLE_FORMATS,
  timeUnitField,
  viewFormatField,
} from './formats.ts';

/** With the design in the path, as many as there are colours that every reader can tell apart. */
const OTHERS = { minItems: 1, maxItems: 5 };

const OtherId = text('A design’s id.', { minLength: 1, maxLength: 64 });

export const PlotPath = input('The path.', {
  ...IdPath.properties,
  name: choice('Which plot. The last three are for a survival design with dates.', [
    'boundaries',
    'power',
    'expected-size',
    'spending',
    'survival',
    'events',
    'hazard-ratio',
  ]),
});
export type PlotName = Static<typeof PlotPath>['name'];

const PlotScale = optional(
  choice('The scale on which bounds are drawn; z if left out.', ['z', 'p', 'effect']),
);

export const PlotQuery = input('What to draw.', {
  scale: PlotScale,
  measure: optional(
    choice('For expected-size: what is counted; the endpoint’s own unit if left out.', [
      'information',
      'sampleSize',
      'events',
      'duration',
    ]),
  ),
  with: optional(list('Other designs to overlay, comma-separated.', OtherId, OTHERS)),
  format: viewFormatField(PLOT_FORMATS),
  timeUnit: timeUnitField,
});
export type PlotOptions = Omit<Static<typeof PlotQuery>, 'with' | 'format' | 'timeUnit'>;

export const ReportQuery = input('The form of the report.', {
  format: viewFormatField(PAGE_FORMATS),
  timeUnit: timeUnitField,
});

export const GraphQuery = input('The form of the answer.', {
  format: formatField(ALL_FORMATS),
  step: optional(
    integer(
      'For svg and png: draw the graph after this many rejections. 0 is the initial graph, with no outcome on it.',
      { minimum: 0, maximum: 50 },
    ),
  ),
});

export const COMPARISON_FORMATS = [...TABLE_FORMATS, 'html'] as const;

export const ComparisonQuery = input('What to compare.', {
  with: list('The other designs, comma-separated.', OtherId, OTHERS),
  format: formatField(COMPARISON_FORMATS),
  timeUnit: timeUnitField,
});

const { alpha, power, inflationFactor, information, sampleSize, events, duration } = resultFields;

export const ComparedDesign = output(
  'One design’s main figures.',
  {
    label: text('A, B and so on: its name in tables and plots.'),
    id: identityFields.id,
    kind: text('The route that made it.'),
    alpha,
    sides: integer('1 or 2.'),
    power,
    inflationFactor,
    information,
    sampleSize,
    events,
    duration,
    earlyStopNull: number('The chance of stopping before the last look, under the null.'),
    earlyStopAlternative: number('The same under the design effect.'),
    looks: list(
      'The planned looks.',
      output('One look.', {
        look: lookFields.look,
        fraction: lookFields.fraction,
        sampleSize: lookFields.sampleSize,
        events: lookFields.events,
        efficacyZ: nullable('Null for no bound.', number('The efficacy bound.')),
        futilityZ: nullable('Null for no bound.', number('The futility bound.')),
      }),
    ),
  },
  { title: 'ComparedDesign' },
);
export type ComparedDesign = Static<typeof ComparedDesign>;

export const Difference = output(
  'A field in which the requests differ.',
  {
    field: text('Its path, such as endpoint.hazardRatio; or kind.'),
    values: list('One for each design.', Type.Unknown({ description: 'Null where it is left out.' })),
  },
  { title: 'Difference' },
);
export type Difference = Static<typeof Difference>;

export const Comparison = output(
  'Stored designs side by side.',
  {
    designs: list('In the order asked for.', ComparedDesign),
    differences: list('Empty if the requests are the same.', Difference),
    warnings: Warnings,
  },
  { title: 'Comparison' },
);
export type Comparison = Static<typeof Comparison>;

export const ExamplePath = input('The path.', {
  name: choice('Which example.', ['normal', 'survival', 'two-sided', 'non-inferiority']),
});
export type ExampleName = Static<typeof ExamplePath>['name'];

export const ExampleQuery = lenientQuery('The form of the report.', {
  format: viewFormatField(PAGE_FORMATS),
});

export const HomeQuery = input('The form of the answer.', { format: formatField(['html']) });

export const Home = output(
  'Where to begin.',
  {
    name: text('The name of the service.'),
    version: text('Its version.'),
    manual: text('The path of the manual.'),
    docs: text('The path of the interactive reference.'),
    openapi: text('The path of the OpenAPI document.'),
    examples: list('Example reports.', text('A path.')),
  },
  { title: 'Home' },
);
