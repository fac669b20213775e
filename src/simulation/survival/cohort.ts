// The subjects of one survival trial, and what is known of them at a calendar date.
import type { Arms } from '../../../schemas/boundaries.ts';
import type { AccrualPeriod } from '../../design/endpoints/endpoint.ts';
import { accrualTime, subjectsBy } from '../../design/endpoints/expected-events.ts';
import type { Random } from '../../numerics/random.ts';
import { ArmExits, type Step, StepInverse } from './hazards.ts';
import { selectRank } from './select.ts';

export interface Population {
  arms: Arms;
  /** Its rates set only the shape of recruitment; `arms` sets the number. */
  accrual: AccrualPeriod[];
  controlHazards: Step[];
  treatmentHazards: Step[];
  dropoutHazard: number;
}

/** Subjects as rows in increasing order of time. Only the first `count` are in use. */
export class Rows {
  count = 0;
  readonly time: Float64Array;
  readonly event: Uint8Array;
  readonly treated: Uint8Array;

  constructor(capacity: number) {
    this.time = new Float64Array(capacity);
    this.event = new Uint8Array(capacity);
    this.treated = new Uint8Array(capacity);
  }
}

export class Cohort {
  /** The events that would be seen with unending follow-up. */
  eventCount = 0;
  readonly subjects: number;
  /** The next three are by subject, in order of entry. */
  private readonly entry: Float64Array;
  private readonly arm: Uint8Array;
  private readonly exitDate: Float64Array;
  /** Everyone followed to the exit, and the date of each row's exit. */
  private readonly complete: Rows;
  private readonly completeDate: Float64Array;
  private readonly eventDates: Float64Array;
  private ranked = 0;
  private readonly exits: ArmExits[];
  private readonly members: Int32Array[];
  private readonly unplaced: Int32Array[];
  private readonly recruitment: StepInverse;
  private readonly recruited: number;

  constructor({ arms, accrual, controlHazards, treatmentHazards, dropoutHazard }: Population) {
    const subjects = arms.control + arms.treatment;
    this.subjects = subjects;
    this.entry = new Float64Array(subjects);
    this.exitDate = new Float64Array(subjects);
    this.completeDate = new Float64Array(subjects);
    this.eventDates = new Float64Array(subjects);
    this.complete = new Rows(subjects);
    // The arms are kept as near to their ratio as whole subjects allow, as by small blocks.
    const treated = (count: number): number => Math.floor((count * arms.treatment) / subjects + 0.5);
    this.arm = new Uint8Array(subjects).map((_, j) => treated(j + 1) - treated(j));
    const everyone = new Int32Array(subjects).map((_, j) => j);
    this.members = [0, 1].map((arm) => everyone.filter((j) => this.arm[j] === arm));
    this.unplaced = this.members.map((members) => members.slice());
    this.exits = [
      new ArmExits(arms.control, controlHazards, dropoutHazard),
      new ArmExits(arms.treatment, treatmentHazards, dropoutHazard),
    ];
    this.recruitment = new StepInverse(
      accrual.map(({ rate }, j) => ({ from: accrualTime(accrual.slice(0, j)), rate })),
    );
    this.recruited = subjectsBy(accrual, accrualTime(accrual));
  }

  draw(random: Random): void {
    this.drawEntries(random);
    const { entry, exitDate, complete, completeDate, eventDates, exits, unplaced } = this;
    const [control, treatment] = exits;
    for (let arm = 0; arm < 2; arm++) {
      exits[arm].draw(random);
      unplaced[arm].set(this.members[arm]);
    }
    let events = 0;
    // The two ordered lists are merged, and each exit goes to a subject of its arm drawn without replacement.
    for (let row = 0, c = 0, t = 0; row < this.subjects; row++) {
      const arm = c === control.events.length || treatment.times[t] < control.times[c] ? 1 : 0;
      const i = arm === 1 ? t++ : c++;
      const free = unplaced[arm];
      const pick = i + Math.floor(random.uniform() * (free.length - i));
      const subject = free[pick];
      free[pick] = free[i];
      const time = exits[arm].times[i];
      const event = exits[arm].events[i];
      const date = entry[subject] + time;
      complete.time[row] = time;
      complete.event[row] = event;
      complete.treated[row] = arm;
      completeDate[row] = date;
      exitDate[subject] = date;
      eventDates[events] = date;
      events += event;
    }
    this.eventCount = events;
    this.ranked = 0;
  }

  /** A Poisson process given its total: ordered uniforms, from exponential spacings. */
  private drawEntries(random: Random): void {
    const { entry, recruitment } = this;
    let total = 0;
    for (let j = 0; j < entry.length; j++) {
      total += random.exponential();
      entry[j] = total;
    }
    const scale = this.recruited / (total + random.exponential());
    recruitment.step = 0;
    for (let j = 0; j < entry.length; j++) entry[j] = recruitment.timeAt(entry[j] * scale);
  }

  /** The date of event number `count`, for counts that do not fall. With too few events, the last one's. */
  dateOfEvent(count: number): number {
    if (this.eventCount === 0) return this.entry[this.subjects - 1];
    const rank = Math.min(count, this.eventCount) - 1;
    const date = selectRank(this.eventDates, rank, this.ranked, this.eventCount - 1);
    this.ranked = rank;
    return date;
  }

  /** Fills `rows` with those who have entered by `date`, censored there. */
  cut(date: number, rows: Rows): void {
    const { entry, exitDate, complete, completeDate, subjects } = this;
    const { time, event, treated } = rows;
    let count = 0;
    let latest = subjects - 1;
    while (latest >= 0 && entry[latest] > date) latest--;
    for (let row = 0; row <= subjects; row++) {
      if (row < subjects && completeDate[row] > date) continue;
      const exit = row < subjects ? complete.time[row] : Infinity;
      // Those still followed, from the latest entry back, are in order of time too.
      for (; latest >= 0 && date - entry[latest] < exit; latest--) {
        if (exitDate[latest] <= date) continue;
        time[count] = date - entry[latest];
        event[count] = 0;
        treated[count++] = this.arm[latest];
      }
      if (row === subjects) break;
      time[count] = exit;
      event[count] = complete.event[row];
      treated[count++] = complete.treated[row];
    }
    rows.count = count;
  }
}
