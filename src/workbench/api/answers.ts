// The parts of the service's answers that the workbench reads. A kind of design may lack any optional one.
import type { Fields } from '../form/schema.ts';

export interface Warning {
  code: string;
  message: string;
}

export interface Bound {
  z?: number;
  p?: number;
  effect?: number;
  count?: number;
}

export interface Size {
  sampleSize?: number;
  events?: number;
  information?: number;
  fraction?: number;
  time?: number;
}

export interface Look extends Size {
  efficacy?: Bound | null;
  futility?: Bound | null;
  harm?: Bound | null;
}

export interface Sizes {
  max: number;
  fixed?: number;
  expectedNull?: number;
  expectedAlternative?: number;
}

export interface Design {
  id: string;
  kind: string;
  spec: Fields;
  /** What was asked for, where the spec also holds what a search found. */
  request?: Fields;
  power?: number;
  inflationFactor?: number;
  information?: Sizes;
  sampleSize?: Sizes;
  events?: Sizes;
  duration?: Sizes;
  looks?: Look[];
  rounded?: { looks: Size[] };
  hypotheses?: { name: string; design: Design }[];
  warnings: Warning[];
}

export interface Labels {
  name: string | null;
  notes: string | null;
  tags: string[];
}

export interface ListedDesign extends Labels {
  id: string;
  kind: string;
  createdAt: string;
  endpoint?: string;
  looks?: number;
  power?: number;
  sampleSize?: number;
  events?: number;
}

export interface Table {
  caption: string;
  columns: { heading: string; cells: string[]; words?: boolean }[];
  note?: string;
}

export interface Views {
  title: string;
  facts: { label: string; value: string }[];
  tables: Table[];
  plots: { name: string; svg?: string; reason?: string }[];
  warnings: Warning[];
}

/** A design as `POST /designs/views` takes it. */
export type Source = { id: string } | { kind: string; design: Fields };

export interface TrialSummary {
  id: string;
  name: string;
  design: string;
  kind: string;
  createdAt: string;
  status: 'running' | 'ended';
  lookCount?: number;
}

export interface RecordedLook extends Look {
  look: number;
  date?: string;
  final: boolean;
  warnings: Warning[];
  hypotheses?: (Look & { name: string })[];
}

export interface Trial extends TrialSummary {
  hash: string;
  looks: RecordedLook[];
  next: (Size & { look: number; final: boolean; hypotheses?: (Size & { name: string })[] }) | null;
}

export interface HistoryEntry {
  action: string;
  at: string;
  by: string;
  hash: string;
  look?: { look: number };
  reason?: string;
}

export interface Forecast {
  level: number;
  targets: (Look &
    Record<'date' | 'lower' | 'upper', string | null> & { look?: number; needed: number; chance: number })[];
  fit: Record<string, { why: string }>;
  warnings: Warning[];
}
