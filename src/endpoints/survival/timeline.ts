// The hazards, accrual and follow-up of a survival endpoint, checked and in one form.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import { checkPieces, type Piece } from './piecewise.ts';

export interface Timeline {
  controlHazards: Piece[];
  dropoutHazard: number;
  /** The last duration is Infinity when the accrual time is to be solved for. */
  accrual: AccrualPeriod[];
  followUp?: number;
}

function controlHazardsOf({ controlMedian, controlHazards }: SurvivalEndpoint): Piece[] {
  if (controlMedian !== undefined && controlHazards) {
    throw invalid('/endpoint/controlHazards', 'Both controlMedian and controlHazards were given. Give one.');
  }
  if (controlMedian !== undefined) return [{ from: 0, rate: Math.LN2 / controlMedian }];
  if (!controlHazards) {
    throw invalid(
      '/endpoint/controlMedian',
      'Subjects and dates need controlMedian or controlHazards. Give one, or size the trial in events alone: no accrual, followUp, dropoutHazard or lachin-foulkes.',
    );
  }
  checkPieces(controlHazards, '/endpoint/controlHazards');
  if (controlHazards.every(({ rate }) => rate === 0)) {
    throw invalid(
      '/endpoint/controlHazards',
      'Every hazard is 0, so no event would occur. Give a positive rate.',
    );
  }
  return controlHazards;
}

export function accrualOf({
  accrual,
  followUp,
}: Pick<SurvivalEndpoint, 'accrual' | 'followUp'>): AccrualPeriod[] {
  if (!accrual) {
    throw invalid(
      '/endpoint/accrual',
      'Subjects and dates need accrual, such as [{"duration": 12, "rate": 20}]. For events alone, leave out the control hazards too.',
    );
  }
  const open = accrual.findIndex(({ duration }) => duration === undefined);
  if (open >= 0 && (open < accrual.length - 1 || followUp === undefined || last(accrual).rate === 0)) {
    throw invalid(
      `/endpoint/accrual/${open}/duration`,
      'duration is missing. To solve for the accrual time, leave it out of the last period only, with a positive rate and followUp.',
    );
  }
  if (accrual.every(({ rate }) => rate === 0)) {
    throw invalid(
      '/endpoint/accrual',
      'Every accrual rate is 0, so nobody would enter. Give a positive rate.',
    );
  }
  return accrual.map(({ duration = Infinity, rate }) => ({ duration, rate }));
}

/** Undefined when the trial is sized in events alone. */
export function timelineOf(spec: SurvivalEndpoint): Timeline | undefined {
  const { controlMedian, controlHazards, accrual, followUp, dropoutHazard, method } = spec;
  const given = [controlMedian, controlHazards, accrual, followUp].some((field) => field !== undefined);
  if (!given && dropoutHazard === 0 && method !== 'lachin-foulkes') return undefined;
  return { controlHazards: controlHazardsOf(spec), dropoutHazard, accrual: accrualOf(spec), followUp };
}
