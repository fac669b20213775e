// The analysis of counts. Totals by arm do not give the dispersion, so there is no `compareArms`.
import type { Nuisance } from '../../../schemas/adaptive/sample-size.ts';
import type { CountEndpoint } from '../../../schemas/design/endpoints.ts';
import { checkLength } from '../../design/bounds/check-families.ts';
import { sharesOfArms } from '../../endpoints/endpoint.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { CountSample, fitCounts } from '../statistics/negative-binomial.ts';
import type { EndpointAnalysis, NuisanceParameter } from './entry.ts';

/** Those of an endpoint's controlRate. */
const RATES = { lowest: 1e-9, highest: 1e9 };

/** Blinded (Friede and Schmidli 2010): the rates that have the design's ratio and average to that of all subjects. */
export function withPooledCounts(spec: CountEndpoint, rate: number, dispersion: number): CountEndpoint {
  const { control, treatment } = sharesOfArms(spec);
  return { ...spec, controlRate: rate / (control + treatment * spec.rateRatio), dispersion };
}

function fitBlinded(spec: CountEndpoint, counts: NonNullable<Nuisance['blindedCounts']>): CountEndpoint {
  const { response, exposure } = counts;
  checkLength('/nuisance/blindedCounts/exposure', exposure, response.length, 'response');
  const sample = new CountSample();
  for (const [i, events] of response.entries()) sample.add(events, exposure[i]);
  if (sample.events === 0) {
    throw noAnswer(
      '/nuisance/blindedCounts/response',
      'No subject has an event yet, so there is no rate to estimate.',
    );
  }
  const { rates, dispersion } = fitCounts([sample]);
  return withPooledCounts(spec, rates[0], dispersion);
}

function rateAndDispersion(spec: CountEndpoint): NuisanceParameter {
  return {
    estimates: ['controlRate', 'blindedRate', 'blindedCounts'],
    assumed: { controlRate: spec.controlRate, dispersion: spec.dispersion },
    observed: () => undefined,
    revised(name, { blindedCounts, blindedRate, controlRate, dispersion = spec.dispersion }): CountEndpoint {
      if (spec.arms === 1) {
        throw invalid(
          `/nuisance/${name}`,
          'With arms: 1, controlRate is a fixed reference and no data are blinded. Leave nuisance out, and give the endpoint its new dispersion.',
        );
      }
      const rate = blindedRate ?? controlRate ?? spec.controlRate;
      if (!(rate >= RATES.lowest && rate <= RATES.highest)) {
        throw invalid(
          `/nuisance/${name}`,
          `${name} is ${rate}, but it must lie from ${RATES.lowest} to ${RATES.highest}.`,
        );
      }
      if (blindedCounts) return fitBlinded(spec, blindedCounts);
      return blindedRate
        ? withPooledCounts(spec, rate, dispersion)
        : { ...spec, controlRate: rate, dispersion };
    },
  };
}

export function countAnalysis(spec: CountEndpoint): EndpointAnalysis {
  return {
    forArm: (allocationRatio = spec.allocationRatio) => ({ ...spec, allocationRatio }),
    nuisance: rateAndDispersion(spec),
    withEffect: (rateRatio) => ({ ...spec, rateRatio }),
  };
}
