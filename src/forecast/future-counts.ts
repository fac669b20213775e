// How many more events or entries there will be by a day after the cutoff, under each draw from the fit.
import { lowerTail } from '../numerics/normal.ts';
import type { AccrualFit } from './accrual.ts';
import { DRAWS, deviates, gammaAt, STREAMS } from './posterior.ts';
import { between, binOf, HORIZON_DAYS, type Incidence } from './time-grid.ts';

/** Subjects still at risk, who were last seen about `followed` days after entry and `unseen` days before the cutoff. */
export interface RiskGroup {
  subjects: number;
  followed: number;
  unseen: number;
}

/** The mean and variance of the count in each draw. */
interface Moments {
  means: Float64Array;
  variances: Float64Array;
}

export interface FutureCounts {
  /** The most that can still come. */
  most: number;
  by(days: number): Moments;
}

/** Entries up to a date are spread over this many times. */
const ENTRY_POINTS = 8;

export function futureEntries({ shape, elapsed, rates }: AccrualFit): FutureCounts {
  return {
    most: Infinity,
    by(days): Moments {
      const exposure = shape.total(elapsed + days) - shape.total(elapsed);
      const means = Float64Array.from(rates, (rate) => rate * exposure);
      return { means, variances: means };
    },
  };
}

/** Given the time of one entry more than are to come, those `toEnter` are independent and spread as the shape is. */
export function futureEvents(
  incidences: readonly Incidence[],
  groups: readonly RiskGroup[],
  { accrual, toEnter, followUpDays }: { accrual?: AccrualFit; toEnter: number; followUpDays: number },
): FutureCounts {
  const now = groups.map(({ followed }) => ({
    events: Float64Array.from(incidences, ({ events }) => between(events, followed)),
    atRisk: Float64Array.from(incidences, ({ atRisk }) => Math.max(1e-300, between(atRisk, followed))),
  }));
  const closings =
    accrual?.rates.map((rate, j) => gammaAt(toEnter + 1, deviates(STREAMS.accrualEnd)[j]) / rate) ?? [];
  const add = ({ means, variances }: Moments, j: number, subjects: number, chance: number): void => {
    means[j] += subjects * chance;
    variances[j] += subjects * chance * (1 - chance);
  };
  const addEntrants = (moments: Moments, { shape, elapsed }: AccrualFit, days: number): void => {
    const before = shape.total(elapsed);
    const open = shape.total(elapsed + days) - before;
    for (let j = 0; j < DRAWS; j++) {
      const span = Math.min(open, closings[j]);
      let chance = 0;
      for (let point = 0.5; point < ENTRY_POINTS; point++) {
        const followed = elapsed + days - shape.dayOf(before + (span * point) / ENTRY_POINTS);
        chance += between(incidences[j].events, Math.max(0, Math.min(followed, followUpDays)));
      }
      add(moments, j, toEnter, (chance * span) / (closings[j] * ENTRY_POINTS));
    }
  };
  return {
    most: Math.round(groups.reduce((total, { subjects }) => total + subjects, toEnter)),
    by(days): Moments {
      const moments = { means: new Float64Array(DRAWS), variances: new Float64Array(DRAWS) };
      groups.forEach(({ subjects, followed, unseen }, g) => {
        const later = Math.min(followed + unseen + days, followUpDays);
        const bin = binOf(later);
        const { events, atRisk } = now[g];
        for (let j = 0; j < DRAWS; j++) {
          const chance = (between(incidences[j].events, later, bin) - events[j]) / atRisk[j];
          add(moments, j, subjects, Math.max(0, Math.min(1, chance)));
        }
      });
      if (accrual && toEnter > 0) addEntrants(moments, accrual, days);
      return moments;
    },
  };
}

/** P(X ≥ needed) for the binomial or Poisson count with these moments, by Camp and Paulson's cube roots. */
function chanceOfAtLeast(needed: number, mean: number, variance: number): number {
  const p = mean > 0 ? Math.max(0, 1 - variance / mean) : 0;
  const rest = mean - (needed - 1) * p;
  if (rest <= 0) return 0;
  const [a, b] = [p / (9 * rest), 1 / (9 * needed)];
  const root = Math.cbrt((needed * (1 - p)) / rest);
  return lowerTail((1 - a - (1 - b) * root) / Math.sqrt(b * root * root + a));
}

/** The distribution of the day on which a count is reached, averaged over the draws. */
export class Arrival {
  private readonly counts: FutureCounts;
  private readonly known = new Map<number, Moments>();

  constructor(counts: FutureCounts) {
    this.counts = counts;
  }

  private momentsBy(days: number): Moments {
    const moments = this.known.get(days) ?? this.counts.by(days);
    this.known.set(days, moments);
    return moments;
  }

  chanceBy(needed: number, days = HORIZON_DAYS): number {
    if (needed > this.counts.most) return 0;
    const { means, variances } = this.momentsBy(days);
    let total = 0;
    for (let j = 0; j < DRAWS; j++) total += chanceOfAtLeast(needed, means[j], variances[j]);
    return total / DRAWS;
  }

  /** The first whole day by which the chance is reached; undefined past the horizon. */
  dayWith(needed: number, chance: number): number | undefined {
    if (this.chanceBy(needed) < chance) return undefined;
    let [early, late] = [-1, HORIZON_DAYS];
    while (late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      if (this.chanceBy(needed, middle) >= chance) late = middle;
      else early = middle;
    }
    return late;
  }

  /** Quantiles of the count itself, for a plot. */
  countsBy(days: number, chances: readonly number[]): number[] {
    const { means, variances } = this.momentsBy(days);
    const spread = deviates(STREAMS.count);
    const counts = means.map((mean, j) => mean + spread[j] * Math.sqrt(variances[j])).sort();
    return chances.map((chance) =>
      Math.max(0, Math.min(this.counts.most, counts[Math.floor(chance * DRAWS)])),
    );
  }
}
