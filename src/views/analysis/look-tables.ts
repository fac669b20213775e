// The looks of an analysis with one treatment.
import type { AnalysedLook } from '../../../schemas/analysis/analysis.ts';
import { type BoundDisplay, type ShownLook, sizeColumns } from '../bound-tables.ts';
import { type Column, column, type Table, wordColumn } from '../document.ts';
import { decimals, pValue, significant, zValue } from '../figures.ts';
import { sentences, sidedness } from '../words.ts';
import { decisionWords } from './view.ts';

type TestedLook = ShownLook &
  Pick<AnalysedLook, 'z' | 'p' | 't' | 'components' | 'final' | 'overrun' | 'margins'> & {
    decision: Parameters<typeof decisionWords>[0];
  };

export function intervalText(
  limits: { lower: number | null; upper: number | null } | undefined,
  written: (value: number) => string,
): string | undefined {
  const { lower = null, upper = null } = limits ?? {};
  return lower === null || upper === null ? undefined : `${written(lower)} to ${written(upper)}`;
}

/** The hazard ratios that stand beside a test which is not the Cox model's own. */
export function coxTables<Row extends Pick<AnalysedLook, 'cox'>>(
  rows: readonly Row[],
  names: Column[],
): Table[] {
  const ratio = (value: number): string => (value < 0.001 ? significant(value, 2) : decimals(value, 3));
  const columns = [
    ...column('Hazard\nratio', rows, ({ cox }) => cox?.hazardRatio, ratio),
    ...column('Ordinary 95%\ninterval', rows, ({ cox }) => intervalText(cox, ratio)),
  ];
  const note = 'Treatment over control, with the strata of the test, and not adjusted for interim looks.';
  return columns.length > 0
    ? [{ caption: 'Hazard ratio from a Cox model', columns: [...names, ...columns], note }]
    : [];
}

export function testTable(
  looks: readonly TestedLook[],
  { endpoint, sides, futility, equivalence }: BoundDisplay,
): Table {
  const late = looks.find((look) => look.overrun);
  return {
    caption: 'The statistic against its bounds',
    columns: [
      ...sizeColumns(looks, endpoint),
      ...column('z, lower\nmargin', looks, (look) => look.margins?.lower.z, zValue),
      ...column('z, upper\nmargin', looks, (look) => look.margins?.upper.z, zValue),
      ...column('z', looks, (look) => look.z, zValue),
      ...column('z of each\ntest', looks, (look) => look.components?.map(zValue).join(', ')),
      ...column('Nominal\np', looks, (look) => look.p, pValue),
      ...column('Efficacy\nbound', looks, (look) => look.efficacy?.z, zValue),
      ...column('Futility\nbound', looks, (look) => look.futility?.z, zValue),
      ...column('Harm\nbound', looks, (look) => look.harm?.z, zValue),
      ...wordColumn('Decision', looks, (look) => decisionWords(look.decision, look.final || look.overrun)),
    ],
    note: sentences(
      equivalence
        ? 'Positive z favours equivalence. z and p are those of the weaker test that was not rejected before.'
        : `Positive z favours the treatment, and p is ${sidedness(sides)}.`,
      sides === 2 && (futility?.sides ? 'The efficacy bound applies to |z|.' : 'The bounds apply to |z|.'),
      looks.some((look) => look.t !== undefined) && 'z has the nominal level of the t statistic.',
      late && `Row ${late.look} adds the data that came after the stop, and replaces look ${late.look - 1}.`,
    ),
  };
}

export function armTables(
  looks: readonly Pick<
    AnalysedLook,
    'look' | 'cutoff' | 'control' | 'treatment' | 'dispersion' | 'expectedEvents'
  >[],
): Table[] {
  const figure = (value: number): string => significant(value, 5);
  const ofArm = (arm: 'control' | 'treatment', name: string): Column[] => [
    ...column(`${name}\nsubjects`, looks, (look) => look[arm]?.n),
    ...column(`${name}\nevents`, looks, (look) => look[arm]?.events),
    ...column(`${name}\nrate`, looks, (look) => look[arm]?.rate, figure),
    ...column(`${name}\nmean`, looks, (look) => look[arm]?.mean, figure),
    ...column(`${name}\nSD`, looks, (look) => look[arm]?.sd, figure),
  ];
  const arms = [
    ...ofArm('control', 'Control'),
    ...ofArm('treatment', 'Treatment'),
    ...column('Expected by\nthe reference', looks, (look) => look.expectedEvents, figure),
    ...column('Dispersion', looks, (look) => look.dispersion, figure),
  ];
  const when = [
    ...column('Look', looks, (look) => look.look),
    ...column('Cutoff', looks, (look) => look.cutoff),
  ];
  return arms.length > 0 ? [{ caption: 'By arm at each look', columns: [...when, ...arms] }] : [];
}
