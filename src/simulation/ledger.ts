// The figures that every type of simulation reports. Sets of hypotheses are bit masks.
import type { Warning } from '../../schemas/common.ts';
import type {
  HypothesisFigures,
  ProcedureFigures,
  ScenarioFigures,
} from '../../schemas/simulation-result.ts';
import { quoted } from '../numerics/refusal.ts';
import { type Cell, Tally } from './tally.ts';

export interface Hypothesis {
  name: string;
  nullTrue: boolean;
}

export interface Layout {
  hypotheses: readonly Hypothesis[];
  looks: number;
  alpha: number;
  /** Whether hypotheses are chosen between at the first look. */
  selects?: boolean;
  /** The names of procedures that are compared on the same trials. */
  procedures?: readonly string[];
}

/** An error rate this many standard errors above α is no accident of the seed. */
const CLEAR_EXCESS = 3.5;

class Rejections {
  readonly any: Cell;
  readonly right: Cell;
  readonly wrong: Cell;
  readonly each: Cell[];

  constructor(tally: Tally, hypotheses: number) {
    [this.any, this.right, this.wrong] = tally.several(3);
    this.each = tally.several(hypotheses);
  }

  count(rejected: number, wrong: number, right: number): void {
    if (rejected === 0) return;
    this.any.count++;
    if (wrong !== 0) this.wrong.count++;
    if (right !== 0) this.right.count++;
    for (let h = 0; h < this.each.length; h++) this.each[h].count += (rejected >> h) & 1;
  }
}

export class Ledger {
  readonly tally = new Tally();
  readonly sampleSize = this.tally.cell();
  readonly events = this.tally.cell();
  readonly information = this.tally.cell();
  readonly duration = this.tally.cell();
  /** Each estimate less its truth. */
  readonly bias = this.tally.cell();
  readonly biases: Cell[];
  readonly biasesIfSelected: Cell[];
  readonly trueNulls: number;
  private readonly layout: Layout;
  private readonly overall: Rejections;
  private readonly procedures: Rejections[];
  private readonly rejectedAt: Cell[][];
  private readonly alone: Cell[];
  private readonly selected: Cell[];
  private readonly firstRejection: Cell[];
  private readonly futile: Cell[];
  private readonly successful: Cell[];
  private readonly oddities: { cell: Cell; code: string; message: string }[] = [];
  private rejected = 0;

  constructor(layout: Layout) {
    const { tally } = this;
    const { hypotheses, looks, procedures = [] } = layout;
    const forEachHypothesis = (): Cell[] => tally.several(hypotheses.length);
    this.layout = layout;
    this.trueNulls = hypotheses.reduce((mask, { nullTrue }, h) => (nullTrue ? mask | (1 << h) : mask), 0);
    this.overall = new Rejections(tally, hypotheses.length);
    this.procedures = procedures.map(() => new Rejections(tally, hypotheses.length));
    this.rejectedAt = hypotheses.map(() => tally.several(looks));
    this.biases = forEachHypothesis();
    this.biasesIfSelected = forEachHypothesis();
    this.alone = forEachHypothesis();
    this.selected = forEachHypothesis();
    this.firstRejection = tally.several(looks);
    this.futile = tally.several(looks);
    this.successful = tally.several(looks);
  }

  /** A cell for trials that deserve a warning. The message goes on from "In 3% of the trials". */
  oddity(code: string, message: string): Cell {
    const cell = this.tally.cell();
    this.oddities.push({ cell, code, message });
    return cell;
  }

  /** The hypotheses that stand rejected after look k, counted from 0. */
  reject(k: number, rejected: number): void {
    const fresh = rejected & ~this.rejected;
    if (fresh === 0) return;
    if (this.rejected === 0) this.firstRejection[k].count++;
    for (let h = 0; h < this.rejectedAt.length; h++) this.rejectedAt[h][k].count += (fresh >> h) & 1;
    this.rejected |= fresh;
  }

  select(selected: number): void {
    for (let h = 0; h < this.selected.length; h++) this.selected[h].count += (selected >> h) & 1;
  }

  /** What a competing procedure rejects in this trial. */
  compare(procedure: number, rejected: number): void {
    this.procedures[procedure].count(rejected, rejected & this.trueNulls, rejected & ~this.trueNulls);
  }

  /** Ends a trial at look k. `benefits` are the hypotheses whose rejection can count as power. */
  end(k: number, benefits = -1): void {
    const { rejected, trueNulls } = this;
    this.tally.trials.count++;
    this.overall.count(rejected, rejected & trueNulls, rejected & ~trueNulls & benefits);
    (rejected === 0 ? this.futile : this.successful)[k].count++;
    if (rejected !== 0 && (rejected & (rejected - 1)) === 0) this.alone[31 - Math.clz32(rejected)].count++;
    this.rejected = 0;
  }

  figures(): ScenarioFigures {
    const { tally, layout } = this;
    return {
      ...this.errorRates(this.overall),
      hypotheses: layout.hypotheses.map((_, h) => this.hypothesisFigures(h)),
      looks: this.futile.map((futile, k) => ({
        look: k + 1,
        reject: tally.chance(this.firstRejection[k]),
        futility: tally.chance(futile),
        stop: tally.chance(futile, this.successful[k]),
      })),
      sampleSize: this.sampleSize.mean(),
      events: this.events.mean(),
      information: this.information.mean(),
      duration: this.duration.mean(),
      bias: this.bias.mean(),
      procedures: layout.procedures?.map((name, i) => ({
        name,
        ...this.errorRates(this.procedures[i]),
        rejectByHypothesis: this.procedures[i].each.map((cell) => tally.chance(cell)),
      })),
      warnings: this.warnings(),
    };
  }

  private errorRates({
    any,
    right,
    wrong,
  }: Rejections): Omit<ProcedureFigures, 'name' | 'rejectByHypothesis'> {
    const { tally } = this;
    return { reject: tally.chance(any), power: tally.chance(right), familywiseError: tally.chance(wrong) };
  }

  private hypothesisFigures(h: number): HypothesisFigures {
    const { tally, layout } = this;
    return {
      ...layout.hypotheses[h],
      reject: tally.chance(this.overall.each[h]),
      rejectByLook: this.rejectedAt[h].map((cell) => tally.chance(cell)),
      rejectAlone: layout.hypotheses.length > 1 ? tally.chance(this.alone[h]) : undefined,
      selected: layout.selects ? tally.chance(this.selected[h]) : undefined,
      bias: this.biases[h].mean(),
      biasIfSelected: this.biasesIfSelected[h].mean(),
    };
  }

  private warnings(): Warning[] {
    const { tally, layout } = this;
    const warnings = this.oddities
      .filter(({ cell }) => cell.count > 0)
      .map(({ cell, code, message }) => ({
        code,
        message: `In ${quoted(100 * tally.chance(cell).estimate)}% of the trials ${message}`,
      }));
    const { estimate, standardError } = tally.chance(this.overall.wrong);
    if (standardError > 0 && estimate - CLEAR_EXCESS * standardError > layout.alpha) {
      warnings.push({
        code: 'error-inflated',
        message: `The familywise error is ${quoted(estimate)}, above alpha (${layout.alpha}) by more than Monte Carlo error.`,
      });
    }
    return warnings;
  }
}
