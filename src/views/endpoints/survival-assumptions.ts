// The hazards that a survival design assumes, in words.
import type { SurvivalStratum } from '../../../schemas/design/endpoints.ts';
import type { StatedHazards } from '../../endpoints/survival/normalise.ts';
import { givenPercent, hazard, significant, timeSpan } from '../figures.ts';
import { listed } from '../words.ts';

const since = (from: number, unit?: string): string => `from ${from === 0 ? 'entry' : timeSpan(from, unit)}`;

function distribution(stated: StatedHazards, unit?: string): string | undefined {
  const { controlMedian, controlHazards, controlWeibull, controlSurvival } = stated;
  if (controlMedian) return `exponential times with a median of ${timeSpan(controlMedian, unit)}`;
  if (controlWeibull) {
    return `Weibull times with a shape of ${significant(controlWeibull.shape)} and a median of ${timeSpan(controlWeibull.median, unit)}`;
  }
  if (controlSurvival) {
    return `survival of ${listed(controlSurvival.map(({ time, survival }) => `${givenPercent(survival)} at ${timeSpan(time, unit)}`))}`;
  }
  return (
    controlHazards &&
    `a hazard of ${listed(controlHazards.map(({ from, rate }) => `${hazard(rate, unit)} ${since(from, unit)}`))}`
  );
}

export function controlWords(stated: StatedHazards, unit?: string): string | undefined {
  const rest = distribution(stated, unit);
  if (!stated.cureRate) return rest;
  return `${rest ? `${rest}, apart from ` : ''}a cured share of ${givenPercent(stated.cureRate)}`;
}

export function ratioWords({ hazardRatio, hazardRatios }: StatedHazards, unit?: string): string | undefined {
  if (hazardRatio) return `a hazard ratio of ${significant(hazardRatio)}`;
  return (
    hazardRatios &&
    `a hazard ratio of ${listed(hazardRatios.map(({ from, ratio }) => `${significant(ratio)} ${since(from, unit)}`))}`
  );
}

export function dropoutWords(
  { dropoutHazard, treatmentDropoutHazard }: StatedHazards,
  unit?: string,
): string | undefined {
  if (treatmentDropoutHazard === undefined) return dropoutHazard ? hazard(dropoutHazard, unit) : undefined;
  const onTreatment = `${hazard(treatmentDropoutHazard, unit)} on treatment`;
  return dropoutHazard === undefined
    ? onTreatment
    : `${hazard(dropoutHazard, unit)} on control and ${onTreatment}`;
}

/** "30% of the subjects, with a hazard ratio of 0.6": its share, and what it restates. */
export function stratumWords(stratum: SurvivalStratum, unit?: string): string {
  const control = controlWords(stratum, unit) ?? (stratum.cureRate === 0 ? 'nobody cured' : undefined);
  const dropout = dropoutWords(stratum, unit) ?? (stratum.dropoutHazard === 0 ? '0' : undefined);
  const own = [
    control && `${control} on control`,
    ratioWords(stratum, unit),
    dropout && `a dropout hazard of ${dropout}`,
  ];
  const restated = own.filter((phrase) => phrase !== undefined);
  return `${givenPercent(stratum.share)} of the subjects${restated.length > 0 ? `, with ${listed(restated)}` : ''}`;
}
