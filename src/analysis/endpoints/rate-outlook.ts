// The outlook of a trial of rates. The counts so far are fixed, and the subjects still to come have the assumed
// rates, with their own variance. A named effect holds at the planned control rate, as in the design.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { informationAt, sizeAtFraction } from '../../design/bounds/scales.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { roundUp } from '../../design/planning/whole-arms.ts';
import { limitDrift } from '../../design/probabilities.ts';
import { enumerateCrossing, enumerationWork } from '../../design/rates/enumerate.ts';
import type { BinomialModel } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { crossingUnder } from '../../sequential/crossing.ts';
import { brownianOutlook, type Interim, type Outlook } from '../inference/outlook.ts';

/** Multiplications for one conditional power, about 20 ms, beyond which the counts are large and z is near normal. */
const ENUMERATION_LIMIT = 2e7;
const NEGLIGIBLE = 1e-9;

/** Each round halves the distance to the size that gives an information, or better. */
const SIZE_ROUNDS = 40;

interface Data {
  sizes: Arms;
  events: Arms;
}

function byArm(value: (arm: keyof Arms) => number): Arms {
  return { control: value('control'), treatment: value('treatment') };
}

/** The counts, if the look's statistic is the design's own test of them. */
function countsOf({ statistic: { shown, z }, scales }: Interim, model: BinomialModel): Data | undefined {
  const { treatment, control = scales.endpoint.arms === 1 ? { n: 0, events: 0 } : undefined } = shown;
  if (control?.events === undefined || treatment?.events === undefined) return undefined;
  const sizes = { control: control.n, treatment: treatment.n };
  const events = { control: control.events, treatment: treatment.events };
  const own = model.test(
    byArm((arm) => events[arm] / sizes[arm]),
    sizes,
  );
  return Math.abs(own - z) < 1e-9 ? { sizes, events } : undefined;
}

/** The rates of all the data when the subjects up to `sizes` have these rates. */
function combined(data: Data, sizes: Arms, rates: Arms): Arms {
  return byArm((arm) => (data.events[arm] + (sizes[arm] - data.sizes[arm]) * rates[arm]) / sizes[arm]);
}

/** The mean and standard deviation of z at `sizes`, by the delta method in the counts still to come. */
function momentsOf(model: BinomialModel, data: Data, sizes: Arms, rates: Arms): { mean: number; sd: number } {
  const zAt = (future: Arms): number => model.test(combined(data, sizes, future), sizes) || 0;
  const spreadBy = (arm: keyof Arms): number => {
    const rate = rates[arm];
    const sd = Math.sqrt((rate * (1 - rate)) / Math.max(1e-9, sizes[arm] - data.sizes[arm]));
    const [low, high] = [Math.max(0, rate - sd / 2), Math.min(1, rate + sd / 2)];
    return high > low
      ? (sd * (zAt({ ...rates, [arm]: high }) - zAt({ ...rates, [arm]: low }))) / (high - low)
      : 0;
  };
  return { mean: zAt(rates), sd: Math.max(1e-6, Math.hypot(spreadBy('control'), spreadBy('treatment'))) };
}

function countedOutlook(interim: Interim, model: BinomialModel, data: Data): Outlook {
  const { scales, statistic, fraction } = interim;
  const { shares, scale } = scales.endpoint;
  const sofar = data.sizes.control + data.sizes.treatment;
  const ratesOf = (effect: number | 'trend'): Arms =>
    effect === 'trend'
      ? byArm((arm) => data.events[arm] / Math.max(1, data.sizes[arm]))
      : model.ratesAt(effect);
  /** New subjects are allocated as planned. */
  const armsWith = (total: number, whole = (count: number): number => count): Arms =>
    byArm((arm) => data.sizes[arm] + whole(Math.max(0, total - sofar) * shares[arm]));
  /** The subjects in all whose expected data have this share of the maximum information. */
  const sizeFor = (share: number, rates: Arms): number => {
    let total = (sofar * share) / fraction;
    for (let round = 0; round < SIZE_ROUNDS; round++) {
      const rest = combined(data, armsWith(total), rates);
      const wanted = informationAt(scales, share) / model.information(rest, shares);
      if (wanted > 0 && wanted < Infinity) total = Math.sqrt(total * wanted);
    }
    return total;
  };
  const byInformation = statistic.progress.information !== undefined;
  const totalAt = (share: number, rates: Arms): number =>
    byInformation ? sizeFor(share, rates) : sizeAtFraction(scales, share);

  return {
    powerAt(later, effect): number {
      const rates = ratesOf(effect);
      let reached = 0;
      const sizes = later.information.map((share) => {
        reached = Math.max(reached, totalAt(share, rates));
        return armsWith(reached, share < 1 ? Math.round : roundUp);
      });
      const trial = { model, sizes, rates, negligible: NEGLIGIBLE, start: data };
      if (enumerationWork(trial) <= ENUMERATION_LIMIT)
        return Math.min(1, sum(enumerateCrossing(trial, later).benefit));
      // Given the data so far, z moves with the new counts alone, whose correlation goes by their sizes.
      const moments = sizes.map((size) => momentsOf(model, data, size, rates));
      const information = sizes.map(
        ({ control, treatment }, k) => control + treatment - sofar + (k + 1) / 100,
      );
      const distribution = {
        information,
        mean: moments.map(({ mean }) => mean),
        sd: moments.map(({ sd }) => sd),
      };
      return Math.min(1, sum(crossingUnder(later, distribution).benefit));
    },
    driftAt(effect, end): number {
      const rates = ratesOf(effect);
      const { mean, sd } = momentsOf(model, data, armsWith(totalAt(end.fraction, rates)), rates);
      const bound = Number.isFinite(end.z) ? end.z : mean;
      const gain = end.fraction - fraction;
      // The drift under which Brownian motion has the same chance of ending above the bound.
      const needed = bound * Math.sqrt(end.fraction) - statistic.z * Math.sqrt(fraction);
      return limitDrift((needed - (Math.sqrt(gain) * (bound - mean)) / sd) / gain);
    },
    // Information monitoring takes the variance so far to last, by its definition (Jennison 2022, 1.6b).
    targetSize: byInformation ? undefined : sizeFor(1, model.ratesAt(scale.designEffect)),
  };
}

/** Undefined for an estimate whose own information sets the looks: the rest of the trial is then in information too. */
export function rateOutlook(interim: Interim): Outlook | undefined {
  const { endpoint } = interim.scales;
  const { progress, information } = interim.statistic;
  const model = endpoint.binomial;
  const data = model && countsOf(interim, model);
  if (!data && progress.information !== undefined && information !== undefined) return undefined;
  return {
    ...(model && data
      ? countedOutlook(interim, model, data)
      : brownianOutlook(interim, interim.plannedDriftAt)),
    checkEffect: (effect, pointer) => checkEffect(endpoint, effect, pointer),
  };
}
