// Closed tests and designs with several arms.
import { type ReferenceCase, SOURCES } from '../reference.ts';

/** Hypotheses from their p-values by stage; null is a dropped stage. */
function hypotheses(...pValues: (number | null)[][]): object[] {
  return pValues.map((stages, i) => ({
    name: `H${i + 1}`,
    stages: stages.map((p) => (p === null ? null : { p })),
  }));
}

function doseSelection(name: string, intersection: string, combination: object, p: string): ReferenceCase {
  const doses = hypotheses([0.2, null], [0.04, null], [0.05, null], [0.03, 0.04]);
  return {
    name,
    source: `${SOURCES.jennison}, 5.2`,
    request: { path: '/adaptive/closed-tests', body: { intersection, combination, hypotheses: doses } },
    figures: { 'hypotheses.*.rejected': 'false false false true', 'hypotheses.3.adjustedP': p },
  };
}

export const adaptiveCases: ReferenceCase[] = [
  {
    name: 'Enrichment in four populations',
    source: `${SOURCES.jennison}, 5.1`,
    request: {
      path: '/adaptive/closed-tests',
      body: {
        intersection: 'simes',
        combination: { method: 'inverse-normal', weights: [1, 1] },
        hypotheses: hypotheses([0.2, null], [0.1, 0.11], [0.03, 0.08], [0.03, 0.03]),
      },
    },
    figures: { 'hypotheses.*.adjustedP': '? 0.072 0.035 0.020' },
  },
  doseSelection('Dose selection, Simes and Fisher', 'simes', { method: 'fisher' }, '0.0204'),
  doseSelection(
    'Dose selection, Dunnett and inverse normal',
    'dunnett',
    { method: 'inverse-normal', weights: [10, Math.sqrt(500)] },
    '0.0161',
  ),
  {
    name: 'Selecting the best of four',
    source: `${SOURCES.jennison}, 5.2`,
    request: {
      path: '/adaptive/select-best',
      body: { treatments: 4, sd: Math.sqrt(12.5), perArm: [100, 500], futilityEstimate: 0 },
    },
    figures: { criticalZ: '2.20', criticalEstimate: '0.449' },
  },
  {
    name: 'Three treatments against one control',
    source: 'Computed with mvtnorm 1.1.3',
    request: { path: '/designs/multi-arm', body: { treatments: 3, looks: 2 } },
    figures: { 'looks.*.efficacy.z': '3.2741 2.3584' },
  },
];
