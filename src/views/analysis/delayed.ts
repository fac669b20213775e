// The analysis of a trial with a delayed response.
import type { DelayedAnalysis } from '../../../schemas/delayed/analysis.ts';
import { last } from '../../numerics/arrays.ts';
import { effectHeading } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { column, factBlocks, tableBlocks } from '../document.ts';
import { effectWriter, percent, zValue } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import { sentences } from '../words.ts';
import { estimateSentence, inferenceBlocks, powerAheadFacts } from './decision-summary.ts';
import { armTables, testTable } from './look-tables.ts';
import { type AnalysisView, lookTitle } from './view.ts';

function verdict({ decision, looks, withPipeline }: DelayedAnalysis): string {
  const { crossed, decisionZ } = last(looks);
  if (decision === 'continue') return 'The rule is to continue.';
  const stop = crossed ? `The ${crossed} bound is crossed, which stops recruitment.` : 'Recruitment is over.';
  if (decision === 'await-pipeline') {
    const bound = decisionZ === null ? '' : `, for which the decision bound is now z = ${zValue(decisionZ)}`;
    return `${stop} No conclusion is drawn until the pipeline data are in${bound}.`;
  }
  return sentences(
    crossed !== null && stop,
    withPipeline &&
      `With the pipeline data, at ${percent(withPipeline.fraction)} of the planned information, z = ${zValue(withPipeline.z)} against a decision bound of ${zValue(withPipeline.decisionZ)}.`,
    `The null hypothesis is ${decision === 'stop-efficacy' ? 'rejected in favour of the treatment' : 'not rejected'}${withPipeline?.reversal ? ', which reverses the reason for stopping' : ''}.`,
  );
}

export function delayedAnalysisView(design: DesignView, analysis: DelayedAnalysis): AnalysisView {
  const { looks, warnings, decision: _, withPipeline, ...whole } = analysis;
  const { display } = design;
  const { scale } = display.endpoint;
  const latest = last(looks);
  const rows = [...looks, ...(withPipeline ? [{ ...withPipeline, look: latest.look }] : [])];
  const estimates = {
    caption: 'Estimates, not adjusted for interim looks',
    columns: [
      ...column('Look', rows, (row, k) => (k < looks.length ? row.look : 'with the pipeline')),
      ...column('Info.\nfraction', rows, (row) => row.fraction, percent),
      ...column(effectHeading(scale), rows, (row) => row.effect, effectWriter(scale)),
      ...column('z', rows, (row) => row.z, zValue),
    ],
  };
  return {
    design,
    title: withPipeline ? `Decision analysis after look ${latest.look}` : lookTitle(latest),
    sections: {
      summary: [{ paragraph: sentences(estimateSentence(latest, display), verdict(analysis)) }, { warnings }],
      results: [
        ...tableBlocks([testTable(looks, display), estimates]),
        ...inferenceBlocks(analysis, display),
      ],
      powerAhead: factBlocks(powerAheadFacts(analysis)),
      data: tableBlocks(armTables(rows)),
      bounds: tableBlocks(design.boundTables(looks)),
    },
    records: () =>
      closedWith(
        looks,
        { decisionAnalysis: withPipeline, trialDecision: analysis.decision, ...whole },
        warnings,
      ),
    path: () => ({ looks, reached: looks.length, ends: latest.final, tracks: [{ points: rows }] }),
  };
}
