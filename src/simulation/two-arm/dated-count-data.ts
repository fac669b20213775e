// Counts in a trial with a calendar. Subjects enter at random, and each look takes their events up to its planned date.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { LARGEST_COUNT } from '../../analysis/statistics/negative-binomial.ts';
import type { Recruitment } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Random } from '../../numerics/random.ts';
import type { SimulationCounts } from '../counts.ts';
import type { CountModel } from './count-data.ts';
import { ScoreData, type Stage, Statistic, type TrialData } from './data.ts';

interface Subject {
  /** The index of its sample. */
  arm: number;
  entry: number;
  rate: number;
  longest: number;
  exposure: number;
  events: number;
}

export class DatedCountData extends ScoreData implements TrialData {
  readonly thetas: [number, number];
  readonly costs: TrialData['costs'];
  private readonly model: CountModel;
  private readonly recruitment: Recruitment;
  private readonly sizes: Arms;
  private readonly statistic = new Statistic();
  private subjects: Subject[] = [];
  /** The information that the plan expects by the latest look. */
  private expected = 0;
  private date = 0;
  private entered = 0;

  constructor(model: CountModel, recruitment: Recruitment, sizes: Arms) {
    super(model.spec);
    const subjects = sizes.control + sizes.treatment;
    this.thetas = model.thetas;
    this.costs = { trial: 0.15 * subjects, stage: 0.6 * subjects };
    this.model = model;
    this.recruitment = recruitment;
    this.sizes = sizes;
  }

  start(random: Random): void {
    const { model } = this;
    const { accrual } = this.recruitment;
    const planned = sum(accrual.map(({ duration, rate }) => duration * rate));
    const drawEntry = (): number => {
      let ahead = planned * random.uniform();
      let start = 0;
      for (const { duration, rate } of accrual) {
        if (ahead < duration * rate) return start + ahead / rate;
        ahead -= duration * rate;
        start += duration;
      }
      return start;
    };
    this.subjects = [];
    model.arms.forEach((name, arm) => {
      for (let i = 0; i < this.sizes[name]; i++) {
        const [entry, rate, longest] = [
          drawEntry(),
          model.drawRate(random, name),
          model.drawExposure(random),
        ];
        this.subjects.push({ arm, entry, rate, longest, exposure: 0, events: 0 });
      }
    });
    this.score = 0;
    this.information = 0;
    this.expected = 0;
  }

  add(random: Random, { size }: Stage): boolean {
    const { model } = this;
    this.expected += size;
    const date = this.recruitment.timeOf(this.expected, model.spec.rateRatio);
    if (date === undefined) return false;
    const samples = model.emptySamples();
    for (const subject of this.subjects) {
      const exposure = Math.min(subject.longest, date - subject.entry);
      if (exposure <= 0) continue;
      const added = random.poisson(subject.rate * (exposure - subject.exposure));
      subject.events = Math.min(LARGEST_COUNT, subject.events + added);
      subject.exposure = exposure;
      samples[subject.arm].add(subject.events, exposure);
    }
    this.date = date;
    this.entered = sum(samples.map(({ n }) => n));
    const { theta, information } = model.test(samples, this.statistic);
    this.advanceTo(theta * information, information);
    return true;
  }

  record(counts: SimulationCounts): void {
    counts.information.add(this.information);
    counts.sampleSize.add(this.entered);
    counts.duration.add(this.date);
  }
}
