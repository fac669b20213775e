// What the table and the plot of a sweep need of each design.
import type { Warning } from '../../../schemas/common.ts';
import type { RowError, SweepFigure, SweepRequest } from '../../../schemas/finding/sweep.ts';
import { type HeadlineSource, headlineOf } from '../headline.ts';

/** In the order of preference: the first that a design has is what it counts. */
export const UNITS = { events: 'events', sampleSize: 'subjects', information: 'information' } as const;
export type Unit = keyof typeof UNITS;

export type Brief = Partial<Record<SweepFigure, number>> & { id: string; unit?: Unit; warnings: Warning[] };

export interface BriefRow {
  values: Record<string, unknown>;
  design?: Brief;
  error?: RowError;
}

export interface BriefSweep {
  vary: SweepRequest['vary'];
  rows: BriefRow[];
}

export function briefOf(design: HeadlineSource): Brief {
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
  };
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
