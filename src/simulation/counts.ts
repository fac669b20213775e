// What every type of simulation counts. Sets of hypotheses are bit masks, and looks are counted from 0.

import type { Warning } from '../../schemas/common.ts';
import { countOf } from '../adaptive/closed-testing/intersections.ts';
import { type Cell, Tally } from './tally.ts';

export interface Hypothesis {
  name: string;
  nullTrue: boolean;
  /** What its rejection is worth, where a gain is reported. */
  gain?: number;
}

export interface Layout {
  hypotheses: readonly Hypothesis[];
  looks: number;
  alpha: number;
  stopsForHarm?: boolean;
  /** Whether hypotheses are chosen between at the interim looks. */
  selects?: boolean;
  reestimates?: boolean;
  /** Whether a pipeline can reverse the reason for a stop. */
  reverses?: boolean;
  /** Whether the chance of rejecting every hypothesis is reported, and the mean number rejected. */
  countsAll?: boolean;
  /** The names of procedures that are compared on the same trials. */
  procedures?: readonly string[];
  /** Those that hold whatever the trials show. */
  warnings?: readonly Warning[];
}

/** What one way of testing rejects. */
export class Rejections {
  readonly any: Cell;
  readonly right: Cell;
  readonly wrong: Cell;
  readonly gain: Cell;
  readonly each: Cell[];
  private readonly trueNulls: number;
  private readonly gains?: number[];

  constructor(tally: Tally, hypotheses: readonly Hypothesis[]) {
    [this.any, this.right, this.wrong, this.gain] = tally.several(4);
    this.each = tally.several(hypotheses.length);
    this.trueNulls = hypotheses.reduce((mask, { nullTrue }, h) => (nullTrue ? mask | (1 << h) : mask), 0);
    if (hypotheses[0].gain !== undefined) this.gains = hypotheses.map(({ gain = 0 }) => gain);
  }

  /** Once for each trial. `benefits` are the hypotheses whose rejection can count as power. */
  count(rejected: number, benefits = -1): void {
    const { each, gains, trueNulls } = this;
    if (gains) this.gain.add(gains.reduce((total, gain, h) => total + gain * ((rejected >> h) & 1), 0));
    if (rejected === 0) return;
    this.any.count++;
    if ((rejected & trueNulls) !== 0) this.wrong.count++;
    if ((rejected & ~trueNulls & benefits) !== 0) this.right.count++;
    for (let h = 0; h < each.length; h++) each[h].count += (rejected >> h) & 1;
  }
}

/** Trials that deserve a warning. The message goes on from "In 3% of the trials". */
export interface TrialWarning {
  cell: Cell;
  code: Warning['code'];
  message: string;
}

export class SimulationCounts {
  readonly layout: Layout;
  readonly tally = new Tally();
  readonly sampleSize = this.tally.cell();
  readonly events = this.tally.cell();
  readonly information = this.tally.cell();
  readonly duration = this.tally.cell();
  readonly harm = this.tally.cell();
  readonly sizeIncreased = this.tally.cell();
  readonly reversal?: Cell;
  readonly all?: Cell;
  readonly numberRejected?: Cell;
  /** Each estimate less its truth. */
  readonly bias = this.tally.cell();
  readonly biases: Cell[];
  readonly biasesIfSelected: Cell[];
  readonly overall: Rejections;
  readonly procedures: Rejections[];
  /** By hypothesis, then by look. */
  readonly rejectedAt: Cell[][];
  readonly selectedAt: Cell[][];
  readonly alone: Cell[];
  /** By look. */
  readonly firstRejection: Cell[];
  readonly futile: Cell[];
  readonly successful: Cell[];
  readonly trialWarnings: TrialWarning[] = [];
  private rejected = 0;
  /** The warnings raised by the trial under way, as a bit mask. */
  private noted = 0;

  constructor(layout: Layout) {
    const { tally } = this;
    const { hypotheses, looks, procedures = [] } = layout;
    this.layout = layout;
    this.overall = new Rejections(tally, hypotheses);
    this.procedures = procedures.map(() => new Rejections(tally, hypotheses));
    this.rejectedAt = hypotheses.map(() => tally.several(looks));
    this.selectedAt = hypotheses.map(() => tally.several(layout.selects ? looks - 1 : 0));
    this.biases = tally.several(hypotheses.length);
    this.biasesIfSelected = tally.several(hypotheses.length);
    this.alone = tally.several(hypotheses.length);
    this.firstRejection = tally.several(looks);
    this.futile = tally.several(looks);
    this.successful = tally.several(looks);
    if (layout.reverses) this.reversal = tally.cell();
    if (layout.countsAll) [this.all, this.numberRejected] = tally.several(2);
  }

  /** Registers a warning. Calling the result flags the current trial, which counts once however often it is flagged. */
  trialWarning(code: Warning['code'], message: string): () => void {
    const cell = this.tally.cell();
    const bit = 1 << this.trialWarnings.length;
    this.trialWarnings.push({ cell, code, message });
    return (): void => {
      if ((this.noted & bit) === 0) cell.count++;
      this.noted |= bit;
    };
  }

  /** The hypotheses that stand rejected after look k. */
  reject(k: number, rejected: number): void {
    const fresh = rejected & ~this.rejected;
    if (fresh === 0) return;
    if (this.rejected === 0) this.firstRejection[k].count++;
    for (let h = 0; h < this.rejectedAt.length; h++) this.rejectedAt[h][k].count += (fresh >> h) & 1;
    this.rejected |= fresh;
  }

  /** The hypotheses that go on after look k. */
  select(k: number, selected: number): void {
    for (let h = 0; h < this.selectedAt.length; h++) this.selectedAt[h][k].count += (selected >> h) & 1;
  }

  /** Ends a trial at look k. */
  end(k: number, benefits = -1): void {
    const { rejected } = this;
    this.tally.trials.count++;
    this.overall.count(rejected, benefits);
    this.numberRejected?.add(countOf(rejected));
    if (this.all && rejected === (1 << this.alone.length) - 1) this.all.count++;
    (rejected === 0 ? this.futile : this.successful)[k].count++;
    if (rejected !== 0 && (rejected & (rejected - 1)) === 0) this.alone[31 - Math.clz32(rejected)].count++;
    this.rejected = 0;
    this.noted = 0;
  }
}
