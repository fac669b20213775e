// The versions of the paper that keep the blind. Each is built from nothing, so that whatever is later added to
// the closed version stays out of them. Neither has the decision, conditional power, warnings or the path.
import type { AnalysedLook } from '../../../schemas/analysis/analysis.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import { effectHeading, sizeColumns } from '../bound-tables.ts';
import { type Block, column, factBlocks, type Table, tableBlocks } from '../document.ts';
import { effectWriter, percent, zValue } from '../figures.ts';
import { sentences } from '../words.ts';
import { armDataTable, curveFigures, pooled, type ShownArm } from './arm-data.ts';
import { intervalText } from './look-tables.ts';
import { rowCountFacts } from './row-facts.ts';
import type { AnalysisView } from './view.ts';

type Role = 'control' | 'treatment';

function masked(
  view: AnalysisView,
  marking: 'open' | 'coded',
  summary: string,
  progress: Block[],
): AnalysisView {
  const { design, observed } = view;
  const withheld = (): never => {
    throw noAnswer(
      '/paper',
      `The ${marking} paper has no path between the bounds, which would show how the arms compare.`,
    );
  };
  return {
    design,
    marking,
    title: `${view.title}, ${marking} report`,
    sections: {
      summary: [{ paragraph: summary }, ...progress],
      results: [],
      powerAhead: [],
      data: factBlocks(observed?.data ? rowCountFacts(observed.data) : []),
      bounds: [
        { paragraph: 'These are the bounds as planned.' },
        ...tableBlocks(design.boundTables(design.design.looks)),
      ],
    },
    records: withheld,
    path: withheld,
  };
}

export function openVersion(view: AnalysisView): AnalysisView {
  const { design, observed } = view;
  const { looks: all, reached } = view.path();
  const looks = all.slice(0, reached);
  const { look, fraction } = last(looks);
  const cutoffs = observed?.looks.map(({ cutoff }) => cutoff) ?? [];
  const inEvents = design.display.endpoint.unit === 'events';
  // The events of one comparison, beside those of all arms, would give the control's.
  const sized = !(design.display.arms && inEvents);
  const progress: Table = {
    caption: 'Progress',
    columns: [
      ...(sized ? sizeColumns(looks, design.display.endpoint) : column('Look', looks, (row) => row.look)),
      ...column('Subjects', inEvents ? (observed?.looks ?? []) : [], ({ sampleSize }) => sampleSize),
      ...column('Cutoff', cutoffs, (cutoff) => cutoff),
    ],
  };
  const survival = observed?.data?.survival;
  const everyone = observed?.arms.length
    ? [{ name: 'All subjects', data: pooled(observed.arms), curve: survival?.pooled }]
    : [];
  const summary = sentences(
    sized && `At look ${look} the trial has ${percent(fraction)} of its planned information.`,
    'The arms are pooled, and nothing here compares them or says whether a bound was crossed.',
  );
  return {
    ...masked(view, 'open', summary, tableBlocks([progress])),
    byArm: tableBlocks(
      everyone.length > 0
        ? [armDataTable('All arms together', everyone, design.display.endpoint, survival)]
        : [],
    ),
    figures: curveFigures(everyone, survival, cutoffs.at(-1)),
  };
}

function codedTable({ design }: AnalysisView, looks: readonly AnalysedLook[], armA: Role): Table {
  const { endpoint } = design.display;
  const { scale } = endpoint;
  const effect = effectWriter(scale);
  const turned = (value: number): number => (armA === 'control' ? value : scale.ratio ? 1 / value : -value);
  const byCox = scale.ratio && looks.every(({ cox }) => cox);
  const limits = ({ cox, nominalInterval }: AnalysedLook): string | undefined => {
    const found = byCox ? cox : nominalInterval;
    const [lower, upper] = found ? [found.lower, found.upper].map(turned).sort((a, b) => a - b) : [];
    return found && intervalText({ lower, upper }, effect);
  };
  // Against a margin, or as the largest of several, z beside the estimate would show which arm is the treatment.
  const symmetric = scale.nullEffect === Number(scale.ratio) && !design.display.equivalence;
  const tested = symmetric && !looks.some((look) => look.components) ? looks : [];
  return {
    caption: 'Arm B against arm A',
    columns: [
      ...sizeColumns(looks, endpoint),
      ...column(
        effectHeading(scale),
        looks,
        (look) => turned((byCox && look.cox?.hazardRatio) || look.effect),
        effect,
      ),
      ...column('95% interval', looks, limits),
      ...column('|z|', tested, (look) => Math.abs(look.z), zValue),
      ...column('Efficacy\nbound', tested, (look) => look.efficacy?.z, zValue),
    ],
    note: sentences(
      `The ${scale.name} is B ${scale.ratio ? 'over' : 'minus'} A${byCox ? ', from a Cox model' : ''}; ${scale.direction > 0 ? 'above' : 'below'} ${Number(scale.ratio)} it favours B.`,
      'Neither it nor its interval allows for the interim looks.',
      tested.length > 0 &&
        'The efficacy bound is crossed if |z| reaches it and the better arm is the treatment.',
    ),
  };
}

export function codedVersion(view: AnalysisView, armA: Role): AnalysisView {
  const { compared, data } = view.observed ?? {};
  const { arms: armCount, shares } = view.design.display.endpoint;
  if (!compared || armCount !== 2) {
    throw noAnswer(
      '/paper',
      'The coded paper needs a group sequential design with one treatment and a control. Use the open or the closed one.',
    );
  }
  const latest = last(compared);
  const roles: Role[] = armA === 'control' ? ['control', 'treatment'] : ['treatment', 'control'];
  const arms = roles.flatMap((role, i): ShownArm[] => {
    const own = latest[role];
    return own ? [{ name: `Arm ${'AB'[i]}`, data: own, curve: data?.survival?.[role] }] : [];
  });
  const summary = sentences(
    `At look ${latest.look} the trial has ${percent(latest.fraction)} of its planned information.`,
    'The arms are coded A and B. The decision, conditional power and any warnings would show the code, and are in the closed report alone.',
    shares.control !== shares.treatment &&
      'The allocation is unequal, so the sizes of the arms can show which is which.',
  );
  return {
    ...masked(view, 'coded', summary, tableBlocks([codedTable(view, compared, armA)])),
    byArm: tableBlocks(
      arms.length > 0
        ? [armDataTable('The data by arm', arms, view.design.display.endpoint, data?.survival)]
        : [],
    ),
    figures: curveFigures(arms, data?.survival, latest.cutoff),
  };
}
