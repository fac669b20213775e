// The size of a one-look test, and the size that a request states.
import type { GivenSize } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, noAnswer, quoted, type Refusal } from '../../refusal.ts';

/** The largest size in subjects or events; more is a mistake in the units. */
export const LARGEST_SIZE = 1e10;

/** Beyond this the type II error underflows. */
export const LARGEST_DRIFT = 30;

export function criticalZ({ alpha, sides }: { alpha: number; sides: number }): number {
  return upperQuantile(alpha / sides);
}

/** The size at which one look has `fixedDrift` = z(α) + z(power). */
export function fixedSize(endpoint: Endpoint, fixedDrift: number, zAlpha: number): number {
  const { scale, unit } = endpoint;
  const rough = endpoint.sizeAt((fixedDrift / scale.toTheta(scale.designEffect)) ** 2);
  if (unit !== 'information' && rough > LARGEST_SIZE) {
    throw noAnswer(
      '/endpoint',
      `This ${scale.name} needs a size of about ${quoted(rough)}, and the limit is ${LARGEST_SIZE}. Check that the effect and its variability are in the same units.`,
    );
  }
  const shortfall = (root: number): number =>
    endpoint.fixedDrift(rough * root * root, scale.designEffect, zAlpha) - fixedDrift;
  const root = findRoot(shortfall, {
    sought: 'the size',
    start: 1,
    slope: fixedDrift,
    lower: 0,
    tolerance: 1e-12,
    failure: () =>
      noAnswer(
        '/endpoint',
        `This ${scale.name} is so large that the smallest possible test has more than the power asked for. Give a smaller effect, a higher power or a maximum size.`,
      ),
  });
  return rough * root * root;
}

/** The field in which the request states its size, if it does. Refuses one that does not fit the endpoint. */
export function sizeField(request: GivenSize, endpoint: Endpoint): keyof GivenSize | undefined {
  const fitting: (keyof GivenSize)[] = ['maxInformation'];
  if (endpoint.unit === 'sampleSize' || endpoint.calendar) fitting.push('maxSampleSize');
  if (endpoint.unit === 'events') fitting.push('maxEvents');
  // With both, the subjects have already gone into the accrual, and the events are the size.
  const inAccrual = endpoint.calendar && request.maxEvents !== undefined ? 'maxSampleSize' : undefined;
  const given = (['maxInformation', 'maxSampleSize', 'maxEvents'] as const).filter(
    (field) => request[field] !== undefined && field !== inAccrual,
  );
  if (given.length > 1) throw invalid(`/${given[1]}`, `${given.join(' and ')} were given. Give only one.`);
  if (given.length === 1 && !fitting.includes(given[0])) {
    throw invalid(
      `/${given[0]}`,
      `${given[0]} does not apply to this endpoint. Give ${fitting.join(' or ')}.`,
    );
  }
  return given[0];
}

/** The stated maximum size in the endpoint's unit, or undefined when it is to be solved for. */
export function givenSize(request: GivenSize, endpoint: Endpoint): number | undefined {
  const { maxInformation, maxSampleSize, maxEvents } = request;
  if (maxInformation !== undefined) return endpoint.sizeAt(maxInformation);
  if (maxEvents !== undefined || maxSampleSize === undefined) return maxEvents;
  return endpoint.calendar ? endpoint.calendar.eventsFrom(maxSampleSize) : maxSampleSize;
}

/** Refuses a stated size whose one-look `drift` is out of range, and gives the refusals for the search that follows. */
export function checkStatedSize(
  request: GivenSize,
  endpoint: Endpoint,
  drift: number,
): { refuse(reason: string): Refusal; tooSmall(): Refusal } {
  const field = sizeField(request, endpoint) ?? 'maxInformation';
  const refuse = (reason: string): Refusal =>
    noAnswer(
      `/${field}`,
      `${field} is ${request[field]}, which ${reason}. Check its units, or leave it out to solve for the size.`,
    );
  const tooSmall = (): Refusal => refuse('is too small to give more power than alpha');
  if (!(drift > 1e-3)) throw tooSmall();
  if (drift > LARGEST_DRIFT) {
    throw refuse(
      `puts the design effect ${quoted(drift)} standard errors from the null, past the limit of ${LARGEST_DRIFT}`,
    );
  }
  return { refuse, tooSmall };
}
