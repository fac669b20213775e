// What the terminal, a spreadsheet and the committee's page need of an analysis, whatever the kind of design.
import type { Decision } from '../../../schemas/analysis/analysis.ts';
import { identityLine } from '../design-parts.ts';
import type { DesignView } from '../designs/view.ts';
import type { Block, Document } from '../document.ts';
import type { Path } from '../plots/boundaries.ts';
import type { Tabular } from '../render/table-formats.ts';
import { CONFIDENTIAL } from '../words.ts';

export interface AnalysisView {
  design: DesignView;
  title: string;
  sections: Record<'summary' | 'results' | 'powerAhead' | 'data' | 'bounds', Block[]>;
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

export function analysisTable({ design, title, sections, records }: AnalysisView): Tabular {
  return {
    document: (): Document => ({
      title,
      subtitle: identityLine(design.design),
      blocks: [{ paragraph: CONFIDENTIAL }, ...Object.values(sections).flat()],
    }),
    records,
  };
}
