// The analysis of a trial with several treatments.
import type { MultiArmAnalysis, MultiArmAnalysisRequest } from '../../../schemas/multi-arm/monitoring.ts';
import { shortened } from '../../data/values/column.ts';
import { last } from '../../numerics/arrays.ts';
import type { DesignView } from '../designs/view.ts';
import { column, tableBlocks, wordColumn } from '../document.ts';
import { percent, zValue } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import { listed, sentences } from '../words.ts';
import { multiArmData } from './multi-arm-data.ts';
import { rowBlocks } from './row-facts.ts';
import { type AnalysisView, decisionWords, lookTitle } from './view.ts';

function summary({ arms, looks, decision }: MultiArmAnalysis): string {
  const { look, fraction, final } = last(looks);
  const about = (wanted: string, says: string): string | false => {
    const found = arms.filter((arm) => arm.decision === wanted).map(({ arm, label }) => label ?? arm);
    return found.length > 0 && `${says} ${found.length > 1 ? 'treatments' : 'treatment'} ${listed(found)}.`;
  };
  return sentences(
    `At look ${look}, at ${percent(fraction)} of the planned information, ${final ? 'the trial ends' : `the rule is to ${decision === 'continue' ? 'continue' : 'stop'}`}.`,
    about('stop-efficacy', 'The null hypothesis is rejected in favour of'),
    about('stop-harm', 'The null hypothesis is rejected against'),
    about(
      'stop-futility',
      final ? 'The null hypothesis is not rejected for' : 'The futility bound has been crossed by',
    ),
    about('dropped', 'No bound had been crossed at the removal of'),
    about('continue', 'No bound has been crossed by'),
  );
}

/** Without subject rows, the statistics are in the request alone. */
export function multiArmAnalysisView(
  design: DesignView,
  analysis: MultiArmAnalysis,
  request?: MultiArmAnalysisRequest,
): AnalysisView {
  const { looks, arms, warnings, decision, attainedAlpha, attainedPower } = analysis;
  const rows = looks.flatMap(({ arms: decisions, comparisons, ...look }, k) =>
    arms.map(({ arm, label, simultaneousInterval }, i) => ({
      ...look,
      arm,
      label,
      z: request?.looks[k].z[i] ?? null,
      ...comparisons?.find((own) => own.arm === arm),
      decision: decisions[i],
      ...(simultaneousInterval?.look === look.look && { simultaneousInterval }),
    })),
  );
  const tested = rows.flatMap(({ z, ...row }) => (z === null ? [] : [{ ...row, z }]));
  const tests = {
    caption: 'Each treatment against the control',
    columns: [
      ...column('Look', tested, (row) => row.look),
      ...column('Info.\nfraction', tested, (row) => row.fraction, percent),
      ...(analysis.data
        ? wordColumn('Treatment', tested, (row) => row.label)
        : column('Treatment', tested, (row) => row.arm)),
      ...column('z', tested, (row) => row.z, zValue),
      ...column('Efficacy\nbound', tested, (row) => row.efficacy?.z, zValue),
      ...column('Futility\nbound', tested, (row) => row.futility?.z, zValue),
      ...wordColumn('Decision', tested, (row) => decisionWords(row.decision, row.final)),
    ],
    note: sentences(
      'Positive z favours the treatment.',
      design.display.sides === 2 && 'The bounds apply to |z|.',
    ),
  };
  const { tables, ...observed } = multiArmData(design, analysis);
  const tracks = arms.map(({ arm, label }) => ({
    name: label ? shortened(label, 30) : String(arm),
    points: tested.filter((row) => row.arm === arm),
  }));
  return {
    design,
    ...observed,
    title: lookTitle(last(looks)),
    sections: {
      summary: [{ paragraph: summary(analysis) }, { warnings }],
      results: tableBlocks(tested.length > 0 ? [tests, ...tables] : []),
      powerAhead: [],
      data: analysis.data ? rowBlocks(analysis.data) : [],
      bounds: tableBlocks(design.boundTables(looks)),
    },
    records: () => closedWith(rows, { trialDecision: decision, attainedAlpha, attainedPower }, warnings),
    path: () => ({ looks, reached: looks.length, ends: last(looks).final, tracks }),
  };
}
