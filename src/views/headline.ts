// The few figures by which designs of any kind are listed and swept. A kind may lack any of them.
import type { Warning } from '../../schemas/common.ts';
import type { Sizes } from '../../schemas/design/design.ts';

/** Where stored designs keep them. */
export interface HeadlineSource {
  id: string;
  spec?: { alpha?: number; endpoint?: { type?: string } };
  alpha?: number;
  power?: number;
  inflationFactor?: number;
  looks?: { sampleSize?: number; events?: number }[];
  information?: Partial<Sizes>;
  sampleSize?: Partial<Sizes>;
  events?: Partial<Sizes>;
  duration?: Partial<Sizes>;
  warnings?: Warning[];
}

export interface Headline {
  endpoint?: string;
  looks?: number;
  alpha?: number;
  power?: number;
  sampleSize?: number;
  events?: number;
}

export function headlineOf({ spec, alpha, power, looks, sampleSize, events }: HeadlineSource): Headline {
  return {
    endpoint: spec?.endpoint?.type,
    looks: looks?.length,
    alpha: spec?.alpha ?? alpha,
    power,
    sampleSize: sampleSize?.max ?? looks?.at(-1)?.sampleSize,
    events: events?.max ?? looks?.at(-1)?.events,
  };
}
