// What the table and the plot of a sweep need of each design.
import type { Warning } from '../../../schemas/common.ts';
import type { RowError, SweepFigure, SweepRequest } from '../../../schemas/finding/sweep.ts';
import { type HeadlineSource, headlineOf } from '../headline.ts';

/** In the order of preference: the first that a design has is what it counts. */
export const UNITS = { events: 'events', sampleSize: 'subjects', information: 'information' } as const;
export type Unit = keyof typeof UNITS;

export type Brief = Partial<Record<SweepFigure, number>> & {
  id: string;
  unit?: Unit;
  warnings: Warning[];
  /** A design with several hypotheses has figures for each, and none of its own. */
  hypotheses?: [name: string, figures: Brief][];
};

export interface BriefRow {
  values: Record<string, unknown>;
  design?: Brief;
  error?: RowError;
}

export interface BriefSweep {
  vary: SweepRequest['vary'];
  rows: BriefRow[];
}

type Source = HeadlineSource & { hypotheses?: { name: string; design: Omit<HeadlineSource, 'id'> }[] };

export function briefOf(design: Source): Brief {
  const { events, sampleSize, power } = headlineOf(design);
  const maxima = { events, sampleSize, information: design.information?.max };
  const unit = (Object.keys(UNITS) as Unit[]).find((name) => maxima[name] !== undefined);
  return {
    id: design.id,
    ...maxima,
    duration: design.duration?.max,
    unit,
    expectedNull: unit && design[unit]?.expectedNull,
    expectedAlternative: unit && design[unit]?.expectedAlternative,
    power,
    inflationFactor: design.inflationFactor,
    warnings: design.warnings ?? [],
    hypotheses: design.hypotheses?.map((one) => [
      one.name,
      briefOf({ ...one.design, id: design.id, warnings: design.warnings }),
    ]),
  };
}

/** Gives each hypothesis a row of its own, as if `hypothesis` were the last varied field. */
export function byHypothesis({ vary, rows }: BriefSweep): BriefSweep {
  const names = [...new Set(rows.flatMap(({ design }) => design?.hypotheses?.map(([name]) => name) ?? []))];
  if (names.length === 0) return { vary, rows };
  const split = ({ values, design, error }: BriefRow): BriefRow[] =>
    names.map((hypothesis) => ({
      values: { ...values, hypothesis },
      design: design && (new Map(design.hypotheses).get(hypothesis) ?? { id: design.id, warnings: [] }),
      error,
    }));
  return { vary: { ...vary, hypothesis: names }, rows: rows.flatMap(split) };
}

/** The name of each figure, for these rows. */
export function figureNames(rows: readonly BriefRow[]): Record<SweepFigure, string> {
  const units = [...new Set(rows.flatMap(({ design }) => design?.unit ?? []))];
  const counted = units.length === 1 ? UNITS[units[0]] : 'size';
  return {
    events: 'Maximum events',
    sampleSize: 'Maximum subjects',
    duration: 'Maximum duration',
    information: 'Maximum information',
    expectedNull: `Expected ${counted} under H₀`,
    expectedAlternative: `Expected ${counted} under H₁`,
    power: 'Power',
    inflationFactor: 'Inflation factor',
  };
}
