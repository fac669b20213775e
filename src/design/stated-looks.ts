// Looks that were sent as sizes or times. Only their proportions are kept, so the design may not fall at them.
// Requests with the same proportions share one stored design, so this warning belongs to the request alone.
import type { Warning } from '../../schemas/common.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { endpointOf } from '../endpoints/index.ts';
import { last } from '../numerics/arrays.ts';
import { quoted } from '../refusal.ts';
import { SAME_FRACTION } from './looks.ts';

/** What each measure of a look is called, in the order in which one is chosen for the message. */
const MEASURES = {
  events: 'events',
  sampleSize: 'subjects',
  information: 'units of information',
  time: 'units of time',
};

type Measure = keyof typeof MEASURES;

export interface PlannedSizes {
  spec: { endpoint: EndpointSpec };
  looks: Partial<Record<Measure | 'control' | 'treatment', number>>[];
}

/** A stated look and a planned one agree within this share, or for a count within rounding. */
const SAME_SIZE = 0.01;

/** The `looks` of a request, unless they are a count, fractions, or the look numbers 1, 2, 3. */
export function statedLooks({ looks }: { looks?: unknown }): number[] | undefined {
  if (!Array.isArray(looks)) return undefined;
  const values: number[] = looks.map((look) => look?.observed ?? look);
  const sizes = last(values) > 1 + SAME_FRACTION && values.some((value, k) => value !== k + 1);
  return sizes ? values : undefined;
}

export function rescaledLookWarnings(stated: readonly number[], { spec, looks }: PlannedSizes): Warning[] {
  const fallsAt = (
    sizeOf: (look: PlannedSizes['looks'][number]) => number | undefined,
    slack: number,
  ): boolean =>
    looks.every(
      (look, k) =>
        Math.abs((sizeOf(look) ?? Number.NaN) - stated[k]) <= Math.max(slack, SAME_SIZE * stated[k]),
    );
  const measures = Object.keys(MEASURES) as Measure[];
  const inAll = measures.some((measure) =>
    fallsAt((look) => look[measure], measure === 'events' || measure === 'sampleSize' ? 1 : 0),
  );
  if (inAll) return [];
  const { shares } = endpointOf(spec.endpoint);
  const inOneArm = (['control', 'treatment'] as const).some((arm) =>
    fallsAt((look) => look[arm] ?? (look.sampleSize && look.sampleSize * shares[arm]), 1),
  );
  if (inOneArm) return [];
  const measure = measures.find((name) => looks[0][name] !== undefined) ?? 'information';
  const planned = looks.map((look) => quoted(Number((look[measure] ?? 0).toPrecision(4)))).join(', ');
  const field = { events: 'maxEvents', sampleSize: 'maxSampleSize' }[measure as string] ?? 'maxInformation';
  const message =
    stated.length === 1
      ? `looks is a list with the one entry ${stated[0]}, which gives a single look, at ${planned} ${MEASURES[measure]}. For a number of looks, send the number without a list; for a size, give ${field}.`
      : `looks is ${stated.join(', ')}, but only its proportions were used, as shares of the information. The looks fall at ${planned} ${MEASURES[measure]}. To fix the size, give ${field}; if you meant proportions, send fractions that end at 1.`;
  return [{ code: 'looks-rescaled', message }];
}
