// What the terminal, a spreadsheet and the committee's page need of an analysis, whatever the kind of design.

import type { AnalysedLook, Decision } from '../../../schemas/analysis/analysis.ts';
import type { RowReport } from '../../../schemas/analysis/row-report.ts';
import { identityLine } from '../design-parts.ts';
import type { DesignView } from '../designs/view.ts';
import type { Block, Document, Marking } from '../document.ts';
import type { Path } from '../plots/boundaries.ts';
import type { Tabular } from '../render/table-formats.ts';
import { CONFIDENTIAL } from '../words.ts';
import type { ArmData, Figure } from './arm-data.ts';

/** What the open and the coded paper are made from. */
export interface Observed {
  looks: readonly Pick<AnalysedLook, 'cutoff' | 'sampleSize'>[];
  /** Every arm's latest data. */
  arms: readonly ArmData[];
  data?: RowReport;
  /** The looks of one comparison, if there is only one. */
  compared?: readonly AnalysedLook[];
}

export const NOTICES: Record<Marking, string> = {
  closed: CONFIDENTIAL,
  coded: 'Confidential: this holds outcomes by arm, under a code. The service keeps no copy.',
  open: 'For the open session: the arms are pooled. The service keeps no copy.',
};

export interface AnalysisView {
  design: DesignView;
  title: string;
  sections: Record<'summary' | 'results' | 'powerAhead' | 'data' | 'bounds', Block[]>;
  /** The data of the latest look, and any curves of it. */
  byArm?: Block[];
  figures?: Figure[];
  observed?: Observed;
  /** Closed, unless it says otherwise. */
  marking?: Marking;
  records(): object[];
  path(): Path;
}

export function lookTitle({ look, final }: { look: number; final: boolean }): string {
  return final ? 'Final analysis' : `Interim analysis ${look}`;
}

const DECISIONS = {
  continue: 'continue',
  'await-pipeline': 'stop recruiting',
  dropped: 'dropped',
  'stop-efficacy': 'stop: efficacy',
  'stop-futility': 'stop: futility',
  'stop-harm': 'stop: harm',
};

/** `ends`: the look would have been the last anyway. */
export function decisionWords(decision: Decision | keyof typeof DECISIONS, ends?: boolean): string {
  return decision === 'stop-futility' && ends ? 'not rejected' : DECISIONS[decision];
}

export function analysisTable({
  design,
  title,
  sections,
  byArm = [],
  marking = 'closed',
  records,
}: AnalysisView): Tabular {
  const { summary, ...rest } = sections;
  return {
    document: (): Document => ({
      title,
      subtitle: identityLine(design.design),
      blocks: [{ paragraph: NOTICES[marking] }, ...summary, ...byArm, ...Object.values(rest).flat()],
    }),
    records,
  };
}
