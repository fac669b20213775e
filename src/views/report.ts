// The report of a stored design.

import type { PlotName, PlotOptions } from '../../schemas/views/views.ts';
import { scenarioTable } from './characteristics.ts';
import { command, type Origin } from './command.ts';
import { assumptions, identityLine, sizeTable, wholeNumberTables } from './design-parts.ts';
import type { DesignView, ShownScenario } from './designs/view.ts';
import { type Document, type PageBlock, tableBlocks } from './document.ts';
import { endpointWords } from './endpoints/index.ts';
import { exactBlocks } from './exact-table.ts';
import { plannedBoundTables } from './planned-looks.ts';
import { multipleOf, scenariosOf } from './plots/curves.ts';
import { chartOf } from './plots/index.ts';
import { hasSurvivalPlots } from './plots/survival-plan.ts';
import { familyWords } from './prose/families.ts';
import { protocolParagraphs } from './prose/protocol.ts';
import { bibliography, type Reference } from './prose/references.ts';
import { toSvg } from './render/chart.ts';

const TABULATED = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5];

function tabulatedScenarios(view: DesignView): ShownScenario[] {
  return scenariosOf(view).filter(({ effect }) =>
    TABULATED.some((multiple) => Math.abs(multipleOf(view, effect) - multiple) < 0.01),
  );
}

function nullNote({ design, display, globalNull }: DesignView): string | false {
  if (globalNull)
    return 'The other treatments keep their effect in every row, so no row is H₀, under which no treatment works. In the plots the dot for H₀ lies off the curve for that reason.';
  return (
    display.futility?.binding === false &&
    design.looks.length > 1 &&
    'At the null it is below α, since α allows for the futility bound being overruled.'
  );
}

export function referenceKeys({
  design,
  bounds: { efficacy, futility, harm },
  display,
  references,
}: DesignView): Reference[] {
  const sequential = [
    'recursion' as const,
    ...familyWords(efficacy).references,
    ...(futility ? familyWords(futility).references : []),
    ...(harm ? familyWords(harm).references : []),
    ...(display.futility?.underNull ? ['stallardFacey' as const] : []),
  ];
  return [
    'textbook',
    ...(design.looks.length > 1 ? sequential : []),
    ...endpointWords(design.spec.endpoint).references,
    ...references,
  ];
}

export function figure(
  name: PlotName,
  views: readonly DesignView[],
  caption: string,
  options?: PlotOptions,
): PageBlock {
  return { drawing: toSvg(chartOf(name, views, options)), caption };
}

function survivalFigures(view: DesignView): PageBlock[] {
  if (!hasSurvivalPlots(view)) return [];
  const averages = new Set(view.design.looks.map((look) => look.averageHazardRatio));
  const changes =
    averages.size > 1 || view.display.endpoint.population?.strata.some(({ ratios }) => ratios.length > 1);
  return [
    figure('survival', [view], 'The survival curves that the design assumes.'),
    figure('events', [view], 'Expected enrolment and events, with the looks marked.'),
    ...(changes
      ? [figure('hazard-ratio', [view], 'The geometric mean of the hazard ratio over the events so far.')]
      : []),
  ];
}

export function report(view: DesignView, origin: Origin): Document<PageBlock> {
  const { design } = view;

  const ifSequential = (blocks: () => PageBlock[]): PageBlock[] => (design.looks.length > 1 ? blocks() : []);
  return {
    title: view.title,
    subtitle: identityLine(design),
    blocks: [
      { warnings: design.warnings },
      { heading: 'Text for the protocol' },
      ...protocolParagraphs(view).map((paragraph) => ({ paragraph })),
      { heading: 'Assumptions' },
      { facts: assumptions(view) },
      ...survivalFigures(view),
      { heading: 'Size' },
      ...tableBlocks([sizeTable(view), ...wholeNumberTables(view)]),
      { heading: 'Stopping boundaries' },
      ...tableBlocks(plannedBoundTables(view, ['events', 'sampleSize'])),
      ...ifSequential(() => [
        figure(
          'boundaries',
          [view],
          'The bounds on the z scale. They apply only at the looks; the lines between looks guide the eye.',
        ),
        ...(view.display.equivalence || view.display.endpoint.componentsAt
          ? []
          : [
              figure('boundaries', [view], 'The same bounds as the estimates that would just reach them.', {
                scale: 'effect',
              }),
            ]),
        figure('spending', [view], 'The error spent by each look.'),
      ]),
      { heading: 'Operating characteristics' },
      { table: scenarioTable(view, tabulatedScenarios(view), nullNote(view)) },
      ...exactBlocks(view),
      figure('power', [view], 'Power by the true effect. H₀ marks the null and H₁ the design effect.'),
      ...ifSequential(() => [
        figure('expected-size', [view], 'The expected size at the stop, by the true effect.'),
      ]),
      { heading: 'References' },
      { items: bibliography(referenceKeys(view)) },
      { heading: 'Reproduction' },
      {
        paragraph: `Under method revision ${design.methodRevision}, this request gives design ${design.id}.`,
      },
      { code: command(view.request, origin) },
    ],
  };
}
