// Every subject's exit, by an event or by dropping out, drawn in order of time since entry. With n₀ and n₁ subjects
// left, the next exit comes at the rate n₀ λ₀ + n₁ λ₁, and each subject is as likely to make it as their hazard
// is high (Gillespie 1977). Nothing needs sorting or merging.
import type { SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { Random } from '../../numerics/random.ts';
import type { ExitPiece } from './hazards.ts';

export class Exits {
  /** For each exit, the subject who made it. */
  readonly subjects: Int32Array;
  private readonly pieces: readonly ExitPiece[];
  private readonly controls: number;
  private readonly dropsOut: boolean;
  /** The subjects arm by arm, and a copy in which each arm's first few are those who are left. */
  private readonly members: Int32Array;
  private readonly left: Int32Array;
  /** The state of a draw, between pieces: the exits so far, the controls left, and the time reached. */
  private row = 0;
  private controlsLeft = 0;
  private reached = 0;

  /** `treated` is each subject's arm. */
  constructor(pieces: readonly ExitPiece[], treated: Uint8Array) {
    this.pieces = pieces;
    this.controls = treated.reduce((count, arm) => count + 1 - arm, 0);
    this.dropsOut = pieces.some(({ rates, eventShares }) =>
      eventShares.some((share, arm) => rates[arm] > 0 && share < 1),
    );
    this.members = Int32Array.from(treated.keys()).sort((a, b) => treated[a] - treated[b] || a - b);
    this.left = new Int32Array(treated.length);
    this.subjects = new Int32Array(treated.length);
  }

  /** Fills the first rows, one for each subject. Those who never leave are censored where the last piece ends. */
  draw(random: Random, rows: SurvivalData): void {
    const { subjects, left, controls } = this;
    const n = subjects.length;
    left.set(this.members);
    this.row = 0;
    this.controlsLeft = controls;
    this.reached = 0;
    random.fillSpacings(rows.time, n);
    const words = random.words(this.dropsOut ? 2 * n : n);
    for (let j = 0; j < this.pieces.length && this.row < n; j++) this.drawWithin(this.pieces[j], rows, words);
    for (let row = this.row, i = 0; row < n; row++, i++) {
      const arm = Number(i >= this.controlsLeft);
      subjects[row] = left[i + arm * (controls - this.controlsLeft)];
      rows.time[row] = this.reached;
      rows.treated[row] = arm;
      rows.event[row] = 0;
    }
  }

  /** Each row's time holds a unit exponential until its exit is drawn. */
  private drawWithin(
    { until, rates, waits, eventShares }: ExitPiece,
    { time, event, treated }: SurvivalData,
    words: Int32Array,
  ): void {
    const { subjects, left, controls } = this;
    const n = subjects.length;
    const onControl = rates[0];
    const onTreatment = rates[1];
    let { row, controlsLeft, reached } = this;
    for (; row < n; row++) {
      const treatedLeft = n - row - controlsLeft;
      const ofControls = controlsLeft * onControl;
      const rate = ofControls + treatedLeft * onTreatment;
      const next = reached + time[row] / rate;
      if (!(next <= until)) {
        time[row] = Math.max(0, time[row] - rate * (until - reached));
        break;
      }
      // One uniform says both which arm, and which of its subjects.
      const position = (words[row] >>> 1) * 2 ** -31 * rate;
      const arm = Number(position >= ofControls);
      const pick = (controls & -arm) + (((position - arm * ofControls) * waits[arm]) | 0);
      subjects[row] = left[pick];
      left[pick] = left[controlsLeft - 1 + ((controls + treatedLeft - controlsLeft) & -arm)];
      controlsLeft += arm - 1;
      reached = next;
      time[row] = next;
      treated[row] = arm;
    }
    if (!this.dropsOut) event.fill(1, this.row, row);
    else
      for (let i = this.row; i < row; i++)
        event[i] = Number((words[n + i] >>> 1) * 2 ** -31 < eventShares[treated[i]]);
    this.row = row;
    this.controlsLeft = controlsLeft;
    this.reached = until;
  }
}
