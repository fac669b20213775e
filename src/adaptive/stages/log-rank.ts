// Cumulative log-rank statistics as stages. The score S = z√I has independent increments (Tsiatis 1981),
// so a stage's z is (Sₖ − Sₖ₋₁) / √(Iₖ − Iₖ₋₁) (Jennison 2022, 6.2).
import type { LogRank } from '../../../schemas/adaptive/stages.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { invalid } from '../../refusal.ts';
import type { StageStatistic } from './stage-statistic.ts';

function oneOf<Field extends keyof LogRank>(
  logRank: LogRank,
  first: Field,
  second: Field,
  at: string,
): Field {
  if ((logRank[first] === undefined) !== (logRank[second] === undefined))
    return logRank[first] === undefined ? second : first;
  throw invalid(at, `logRank gives exactly one of ${first} and ${second}.`);
}

function totals(
  logRank: LogRank,
  { scale, informationAt }: Endpoint,
): { score: number; information: number } {
  const { z, hazardRatio = 1, events = 0, information = informationAt(events) } = logRank;
  return {
    information,
    score: z === undefined ? scale.toTheta(hazardRatio) * information : z * Math.sqrt(information),
  };
}

export function logRankIncrement(
  now: LogRank,
  before: LogRank | undefined,
  endpoint: Endpoint,
  at: string,
): StageStatistic {
  const survival = endpoint.unit === 'events';
  const measure = oneOf(now, 'events', 'information', at);
  if (oneOf(now, 'z', 'hazardRatio', at) === 'hazardRatio' && !survival) {
    throw invalid(
      `${at}/hazardRatio`,
      'hazardRatio needs a survival endpoint, to say which way is better. Give one, or send z.',
    );
  }
  if (endpoint.unit === 'sampleSize')
    throw invalid(
      at,
      'logRank is for survival, but the endpoint is of another type. Send this stage’s z or p.',
    );
  const previous = before ? before[measure] : 0;
  const added = (now[measure] ?? 0) - (previous ?? Number.NaN);
  if (!(added > 0)) {
    throw invalid(
      `${at}/${measure}`,
      previous === undefined
        ? `${measure} is given here but not at the stage before. Use the same measure at every stage.`
        : `${measure} is ${now[measure]}, after ${previous}. logRank is cumulative, so it must rise.`,
    );
  }
  const total = totals(now, endpoint);
  const earlier = before ? totals(before, endpoint) : { score: 0, information: 0 };
  const information = total.information - earlier.information;
  const z = (total.score - earlier.score) / Math.sqrt(information);
  // Without an endpoint the allocation is unknown. It cancels in z, but events then give no information.
  if (!survival && measure === 'events') return { z, ratio: z };
  return { z, ratio: z, information, size: endpoint.sizeAt(information) };
}
