// The data of the latest look, by arm or pooled: a table, and for times to an event their curves.
import type { AnalysedLook } from '../../../schemas/analysis/analysis.ts';
import type { SurvivalCurve, SurvivalCurves } from '../../../schemas/analysis/survival-curves.ts';
import { shortened } from '../../data/values/column.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { column, type Table, wordColumn } from '../document.ts';
import { amount, count, percent, significant } from '../figures.ts';
import type { Chart } from '../plots/chart.ts';
import { survivalChart } from '../plots/survival.ts';
import { sentences } from '../words.ts';

export type ArmData = NonNullable<AnalysedLook['treatment']>;

export interface ShownArm {
  name: string;
  data: ArmData;
  curve?: SurvivalCurve;
}

export interface Figure {
  chart: Chart;
  caption: string;
}

const LONGEST_NAME = 80;

/** "Control: Placebo", or the role alone if the label adds nothing. */
export function armName(role: string, label?: string): string {
  return label && label.toLowerCase() !== role.toLowerCase()
    ? `${role}: ${shortened(label, LONGEST_NAME)}`
    : role;
}

/** All subjects as one sample, whose standard deviation is about its own mean. */
export function pooled(arms: readonly ArmData[]): ArmData {
  const total = (of: (arm: ArmData) => number | undefined): number | undefined =>
    arms.every((arm) => of(arm) !== undefined) ? sum(arms.map((arm) => of(arm) ?? 0)) : undefined;
  const n = sum(arms.map((arm) => arm.n));
  const mean = total((arm) => (arm.mean === undefined ? undefined : (arm.n * arm.mean) / n));
  const squares = total((arm) =>
    arm.sd === undefined
      ? undefined
      : (arm.n - 1) * arm.sd ** 2 + arm.n * ((arm.mean ?? 0) - (mean ?? 0)) ** 2,
  );
  const [events, exposure] = [total((arm) => arm.events), total((arm) => arm.exposure)];
  const sd = squares && Math.sqrt(squares / (n - 1));
  return { n, events, exposure, rate: exposure && (events ?? 0) / exposure, mean, sd };
}

const time = (value: number | null): string => (value === null ? 'NR' : value > 0 ? count(value) : '0');

export function armDataTable(
  caption: string,
  arms: readonly ShownArm[],
  { scale }: Endpoint,
  survival?: SurvivalCurves,
): Table {
  const ofLogs = scale.ratio ? ' of\nlogarithms' : '';
  const figure = (value: number): string => significant(value, 4);
  const unit = survival?.timeUnit;
  const medians = arms.map(({ curve }) => curve?.median);
  const followUp = survival?.medianFollowUp;
  return {
    caption,
    columns: [
      ...wordColumn('', arms, ({ name }) => name),
      ...column('Subjects', arms, ({ data }) => data.n),
      ...column('Events', arms, ({ data }) => data.events),
      ...column(
        'With the\nevent',
        arms,
        ({ data }) => (data.events === undefined || data.exposure ? undefined : data.events / data.n),
        percent,
      ),
      ...column('Exposure', arms, ({ data }) => data.exposure, amount),
      ...column('Rate', arms, ({ data }) => data.rate, figure),
      ...column(`Mean${ofLogs}`, arms, ({ data }) => data.mean, figure),
      ...column(`SD${ofLogs}`, arms, ({ data }) => data.sd, figure),
      ...column(
        `Median time${unit ? `\n(${unit})` : ''}`,
        medians,
        (median) => median && time(median.estimate),
      ),
      ...column(
        '95% interval\nof the median',
        medians,
        (median) =>
          median && (median.lower === null ? 'NR' : `${time(median.lower)} to ${time(median.upper)}`),
      ),
    ],
    note:
      survival &&
      sentences(
        'Medians are Kaplan-Meier estimates, with Brookmeyer and Crowley’s interval on the log-log scale.',
        medians.some((median) => median?.upper === null) && 'NR: not reached.',
        !!followUp &&
          `The median follow-up is ${count(followUp)}${unit ? ` ${unit}` : ''}, by the reverse Kaplan-Meier method.`,
      ),
  };
}

export function curveFigures(
  arms: readonly ShownArm[],
  survival?: SurvivalCurves,
  cutoff?: string,
): Figure[] {
  const curves = arms.flatMap(({ name, curve }) => (curve ? [{ name, curve }] : []));
  if (!survival || curves.length === 0) return [];
  const caption = `Kaplan-Meier ${curves.length > 1 ? 'curves' : 'curve'}${cutoff ? ` at the cutoff of ${cutoff}` : ''}, not adjusted for strata or covariates. Ticks mark censored times.`;
  return [{ chart: survivalChart(survival, curves), caption }];
}
