// The table of subject rows by endpoint.

import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { noAnswer } from '../../refusal.ts';
import { binaryRows } from './binary.ts';
import { countRows } from './count.ts';
import type { EndpointRows } from './entry.ts';
import { meanRatioRows, normalRows } from './normal.ts';
import { oneArmSurvivalRows } from './one-arm-survival.ts';
import { survivalRows } from './survival.ts';

const ROWS: PerEndpoint<EndpointRows | undefined> = {
  canonical: () => undefined,
  normal: (spec) => (spec.scale === 'ratio' ? meanRatioRows(spec) : normalRows(spec)),
  binary: binaryRows,
  count: countRows,
  survival: (spec) => (spec.arms === 1 ? oneArmSurvivalRows(spec) : survivalRows(spec)),
};

/** Refuses an endpoint that has no rows. */
export function endpointRows(spec: EndpointSpec): EndpointRows {
  const rows = entryFor(ROWS, spec);
  if (rows) return rows;
  throw noAnswer(
    '',
    `Subject rows need a design with a normal, binary, count or survival endpoint, and this one’s is ${spec.type}. Send estimate and standardError as JSON.`,
  );
}
