import type { DelayedAnalysis, DelayedAnalysisRequest } from '../../schemas/delayed/analysis.ts';
import type { DelayedCharacteristics, DelayedDesign } from '../../schemas/delayed/design.ts';
import type {
  DelayedBoundaries,
  DelayedBoundariesRequest,
  DelayedCharacteristicsRequest,
} from '../../schemas/delayed/monitoring.ts';
import type { DelayedSpec } from '../../schemas/delayed/request.ts';
import { analyseDelayed } from '../../src/delayed/analysis/analyse.ts';
import { monitorDelayed } from '../../src/delayed/monitoring/monitor.ts';
import { delayedCharacteristics } from '../../src/delayed/planning/characteristics.ts';
import { planDelayed } from '../../src/delayed/planning/design.ts';
import { noAnswer } from '../../src/refusal.ts';
import type { Identity } from '../../src/service/catalog.ts';

/** A stored design's JSON, with a request about it. */
interface About<Request> {
  design: string;
  request: Request;
}

function delayedDesign(json: string): DelayedDesign {
  const design = JSON.parse(json);
  if (design.kind === 'delayed-response') return design;
  throw noAnswer(
    '',
    `The kind of this design is ${design.kind}, which plans no pipeline. Use its own routes, or create a design with POST /designs/delayed-response.`,
  );
}

export const delayedResponseTasks = {
  delayedDesign: ({ identity, spec }: { identity: Identity; spec: DelayedSpec }): DelayedDesign => ({
    ...identity,
    kind: 'delayed-response',
    ...planDelayed(spec),
  }),
  delayedCharacteristics: ({
    design,
    request,
  }: About<DelayedCharacteristicsRequest>): DelayedCharacteristics =>
    delayedCharacteristics(delayedDesign(design), request),
  delayedBoundaries: ({ design, request }: About<DelayedBoundariesRequest>): DelayedBoundaries =>
    monitorDelayed(delayedDesign(design), request).answer,
  delayedAnalysis: ({ design, request }: About<DelayedAnalysisRequest>): DelayedAnalysis =>
    analyseDelayed(delayedDesign(design), request),
};
