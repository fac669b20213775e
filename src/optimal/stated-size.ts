// The maximum size that a request states, as an inflation factor.
import type { GivenSize } from '../../schemas/design/design-request.ts';
import { givenSize, sizeField } from '../design/planning/sizing.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { noAnswer, quoted } from '../refusal.ts';
import type { Range } from './inflation.ts';

type SizedSpec = GivenSize & { inflationFactor?: number; looks: readonly number[] };

export interface StatedSize {
  inflation: number;
  /** Refuses it unless it is in the range, which the refusal gives. */
  check(range: Range): void;
}

/** Both ends to seven digits, rounded inwards, so that either can be sent back as it is printed. */
function between({ lowest, highest }: Range): string {
  const inwards = (value: number, side: 1 | -1): number => {
    const unit = 10 ** (Math.floor(Math.log10(value)) - 6);
    return Number((side * Math.ceil((side * value) / unit - 1e-6) * unit).toPrecision(7));
  };
  return `from ${inwards(lowest, 1)} to ${inwards(highest, -1)}`;
}

/** `fixedSize` is in the endpoint's unit. Undefined when the size is left to the search. */
export function statedSize(spec: SizedSpec, endpoint: Endpoint, fixedSize: number): StatedSize | undefined {
  const size = givenSize(spec, endpoint);
  const inflation = size === undefined ? spec.inflationFactor : size / fixedSize;
  if (inflation === undefined) return undefined;
  const field = sizeField(spec, endpoint) ?? 'inflationFactor';
  const received = `${field} is ${spec[field]}${size === undefined ? '' : `, an inflation factor of ${quoted(inflation)}`}`;

  const check = (range: Range): void => {
    if (inflation >= range.lowest * (1 - 1e-12) && inflation <= range.highest * (1 + 1e-12)) return;
    if (spec.looks.length === 1) {
      throw noAnswer(
        `/${field}`,
        `${received}, but one look is a fixed design, whose inflation factor is 1. Leave ${field} out, or take more looks.`,
      );
    }
    let reason = 'outside the range of the designs searched';
    if (inflation <= 1) reason = 'but a test that can stop early needs more than a fixed design';
    else if (inflation * spec.looks[0] >= 1) reason = 'at which the first look alone has the power';
    const unit = { information: 'information', sampleSize: 'subjects', events: 'events' }[endpoint.unit];
    const sizes = { lowest: range.lowest * fixedSize, highest: range.highest * fixedSize };
    throw noAnswer(
      `/${field}`,
      `${received}, ${reason}. With these looks, alpha and power the inflation factor can be ${between(range)} (${unit} ${between(sizes)}). Or leave ${field} out to optimise it.`,
    );
  };
  return { inflation, check };
}
