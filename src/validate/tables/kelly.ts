// The trials of Kelly and others (2005), section 5.
import { KELLY_FIGURES } from './kelly-figures.ts';
import type { Entry, PaperRow, PaperTable } from './table.ts';

const ANALYSES = ['fisher', 'inverse-normal', 'group-sequential'] as const;
const COLUMNS = ['Fisher', 'Inverse normal', 'Group sequential'];

/** α is spent as 0.025 t, and 1 − α as 0.975 t. */
const DESIGN = {
  power: 0.8,
  efficacy: { family: 'kim-demets', rho: 1 },
  futility: { family: 'kim-demets', rho: 1, under: 'null', binding: true },
  endpoint: { type: 'normal', difference: 0.4, sd: 1 },
};

const SETTINGS = [
  { title: 'no change of size' },
  {
    title: 'size re-estimated from the standard deviation',
    reestimation: { rule: 'nuisance', maxTotalSize: 1e6 },
    finalLook: { whenEnough: true },
  },
  {
    title: 'size re-estimated from the effect',
    reestimation: { rule: 'effect-ratio', ignoreSign: true },
    finalLook: { whenEnough: true, size: 2000 },
  },
];

const BY_EQUATIONS =
  'With the statistic that the paper states, which gives more power than it prints, and so smaller sizes with an effect.';

const AS_PRINTED =
  'With a plus for the minus in D², and a control mean of 0. This is inferred from the fit to the printed rows; the paper does not say so.';

const NOTES = [
  '',
  '',
  'With σ = 0.75 the second stage is tiny, and the error depends on its least size, here 2 an arm.',
  'Re-estimation scales a total of 228. With σ below 1 the stages are tiny; here a stage has at least 2 an arm.',
  '',
  'Re-estimation scales a total of 228. The group sequential columns do not agree: their printed sizes are those of a next stage that takes all the remaining subjects, not an equal share.',
];

/** Five stages of 22 an arm fall short of the design's maximum, so on observed time up to ten looks are made. */
function requestOf(table: number, observed: boolean, analysis: string, truth: object): object {
  const { reestimation, finalLook } = SETTINGS[Math.floor(table / 2)];
  const [looks, stage] = table % 2 === 0 ? [2, 106] : [5, 44];
  const runsOn = observed && looks === 5;
  return {
    design: { ...DESIGN, looks, maxSampleSize: runsOn ? undefined : looks * stage },
    sizes: runsOn ? Array.from({ length: looks }, (_, k) => (k + 1) * stage) : undefined,
    analysis,
    statistic: 'whitehead',
    informationTime: observed ? 'observed' : analysis === 'group-sequential' ? 'slud-wei' : 'planned',
    reestimation,
    finalLook: { ...finalLook, look: runsOn ? 10 : undefined },
    truth,
  };
}

/** With five stages, re-estimation scales V₅ = 57, which is 228 subjects, though the stages add up to 220. */
const FIVE_STAGE_TOTAL = 228;

function rowOf(
  table: number,
  [difference, sd, ...printed]: readonly number[],
  observed: boolean,
  asPrinted: boolean,
): PaperRow {
  const variant = { plannedSize: table % 2 === 1 ? FIVE_STAGE_TOTAL : undefined, addsSquaredMean: asPrinted };
  const sharedSize = printed.length === 4;
  const entries = ANALYSES.flatMap((analysis, i): Entry[] => {
    const request = requestOf(table, observed, analysis, { difference, sd });
    const at = sharedSize ? i : 2 * i;
    const reject: Entry = {
      request,
      variant,
      column: COLUMNS[i],
      printed: printed[at],
      ours: (result) => result.reject,
    };
    const size: Entry = {
      request,
      variant,
      column: 'Size',
      printed: printed[at + 1],
      ours: (result) => result.sampleSize,
    };
    return sharedSize && i < 2 ? [reject] : [reject, size];
  });
  return { label: `${observed ? 'observed' : 'planned'}, δ ${difference}, σ ${sd}`, entries };
}

function tablesOf(asPrinted: boolean): PaperTable[] {
  return KELLY_FIGURES.map((figures, table) => ({
    name: `kelly-${asPrinted ? 'printed-' : ''}${table + 1}`,
    title: `Kelly and others (2005), Table ${table + 1}${asPrinted ? ' with D² = Q/n + mean²' : ''}: ${table % 2 === 0 ? 'two' : 'five'} stages, ${SETTINGS[Math.floor(table / 2)].title}`,
    note: `${asPrinted ? AS_PRINTED : BY_EQUATIONS} ${NOTES[table]}`.trim(),
    replicates: 10_000,
    rows: figures.map((printed, row) => rowOf(table, printed, row >= 10, asPrinted)),
  }));
}

export const kellyTables: PaperTable[] = [...tablesOf(false), ...tablesOf(true)];
