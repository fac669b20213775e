// The simulations of Jennison (2022), sections 5.1 and 6.2.
import type { Entry, PaperRow, PaperTable } from './table.ts';

const REPLICATES = 1_000_000;

/** θ₁, θ₂, then the power of the non-adaptive design, and of the adaptive one: subgroup only, full, either. */
const ENRICHMENT = [
  [30, 0, 0.68, 0.47, 0.41, 0.88],
  [20, 0, 0.37, 0.33, 0.25, 0.58],
  [20, 20, 0.9, 0.04, 0.83, 0.87],
  [20, 10, 0.68, 0.15, 0.57, 0.72],
];

function enrichmentRow([subgroup, complement, ...printed]: number[]): PaperRow {
  // Power 0.9 at an effect of 20: the interim estimate in each half has a standard error of 12.3.
  const design = {
    sd: 100,
    perArm: [263, 263],
    prevalence: 0.5,
    futilityEstimate: 0,
    intersection: 'weighted-sum',
  };
  const request = { type: 'enrichment', design, truth: { subgroup, complement } };
  const columns: [string, Entry['ours']][] = [
    ['Non-adaptive', (result) => result.procedures?.[1].reject],
    ['Subgroup only', (result) => result.hypotheses?.[0].rejectAlone],
    ['Full population', (result) => result.hypotheses?.[1].reject],
    ['Total', (result) => result.reject],
  ];
  return {
    label: `θ₁ ${subgroup}, θ₂ ${complement}`,
    entries: columns.map(([column, ours], i) => ({ request, column, printed: printed[i], ours })),
  };
}

/** θ₁ is 0.3. The early endpoint has γ times the log hazard ratios, and 300 λ events. */
function selectionRequest(second: number, intersection = 'dunnett', gamma = 1, lambda = 1): object {
  const ratios = (factor: number): number[] => [0.3, second].map((theta) => Math.exp(-factor * theta));
  return {
    type: 'survival-selection',
    design: {
      cohortEvents: [300, 300],
      earlyEvents: Math.round(300 * lambda),
      intersection,
      combination: { method: 'inverse-normal', weights: [1, 1] },
    },
    truth: { hazardRatios: ratios(1), earlyHazardRatios: ratios(gamma), correlation: 0.6 },
  };
}

/** P(1), P(2) and the gain of one procedure; a figure that the table lacks is undefined. */
function outcomes(
  request: object,
  procedure: number,
  name: string,
  printed: (number | undefined)[],
): Entry[] {
  return printed.flatMap((figure, i): Entry[] => {
    const ours: Entry['ours'] = ({ procedures = [] }) =>
      i < 2 ? procedures[procedure].rejectByHypothesis[i] : procedures[procedure].gain;
    const column = `${name} ${i < 2 ? `P(${i + 1})` : 'gain'}`;
    return figure === undefined ? [] : [{ request, column, printed: figure, ours }];
  });
}

/** θ₂, then P(1) and the gain with the pooled, Simes and Dunnett tests. */
const INTERSECTIONS = [
  [0, 0.77, 0.85, 0.86, 0.232, 0.254, 0.259],
  [0.1, 0.78, 0.81, 0.82, 0.238, 0.245, 0.247],
  [0.2, 0.68, 0.68, 0.69, 0.238, 0.237, 0.238],
  [0.25, 0.58, 0.58, 0.58, 0.25, 0.249, 0.249],
  [0.295, 0.48, 0.47, 0.47, 0.275, 0.274, 0.274],
];

function intersectionRow([second, ...printed]: number[]): PaperRow {
  const entries = ['Pooled', 'Simes', 'Dunnett'].flatMap((name, i) =>
    outcomes(selectionRequest(second, name.toLowerCase()), 0, name, [printed[i], undefined, printed[3 + i]]),
  );
  return { label: `θ₂ ${second}`, entries };
}

/** θ₂, then P(1), P(2) and the gain of the non-adaptive and of the adaptive design. */
const DESIGNS = [
  [0, 0.78, 0, 0.235, 0.86, 0, 0.259],
  [0.1, 0.78, 0.01, 0.234, 0.82, 0.02, 0.247],
  [0.2, 0.7, 0.11, 0.234, 0.69, 0.16, 0.238],
  [0.25, 0.6, 0.26, 0.244, 0.58, 0.3, 0.249],
  [0.295, 0.47, 0.43, 0.267, 0.47, 0.44, 0.274],
];

function designRow([second, ...printed]: number[]): PaperRow {
  const request = selectionRequest(second);
  const unadapted = outcomes(request, 1, 'Non-adaptive', printed.slice(0, 3));
  return {
    label: `θ₂ ${second}`,
    entries: [...unadapted, ...outcomes(request, 0, 'Adaptive', printed.slice(3))],
  };
}

/** γ, λ, then P(1), P(2) and the gain of the adaptive design. */
const EARLY_ENDPOINT = [
  [1.5, 1.2, 0.88, 0, 0.264],
  [1.2, 1.1, 0.85, 0.01, 0.256],
  [1, 1, 0.82, 0.02, 0.247],
  [0.9, 0.9, 0.78, 0.03, 0.238],
  [0.8, 0.8, 0.74, 0.04, 0.225],
  [0.7, 0.7, 0.68, 0.05, 0.208],
];

function earlyEndpointRow([gamma, lambda, ...printed]: number[]): PaperRow {
  const request = selectionRequest(0.1, 'dunnett', gamma, lambda);
  return { label: `γ ${gamma}, λ ${lambda}`, entries: outcomes(request, 0, 'Adaptive', printed) };
}

function selectionTable(name: string, title: string, rows: PaperRow[], remark = ''): PaperTable {
  const note = `The weights are not printed, and are taken as equal.${remark}`;
  return { name, title: `Jennison (2022), section 6.2: ${title}`, note, replicates: REPLICATES, rows };
}

export const jennisonTables: PaperTable[] = [
  {
    name: 'jennison-enrichment',
    title: 'Jennison (2022), section 5.1: power of non-adaptive and adaptive designs',
    note: 'The threshold δ of the enrichment rule is not printed, and is taken as 0.',
    replicates: REPLICATES,
    rows: ENRICHMENT.map(enrichmentRow),
  },
  selectionTable('jennison-intersections', 'tests of the intersection', INTERSECTIONS.map(intersectionRow)),
  selectionTable('jennison-selection', 'adaptive and non-adaptive designs', DESIGNS.map(designRow)),
  selectionTable(
    'jennison-early-endpoint',
    'the worth of the early endpoint',
    EARLY_ENDPOINT.map(earlyEndpointRow),
    ' The printed rows with λ below 1 are lower than 300 λ early events give; 300 λ² reproduces them within 0.015.',
  ),
];
