import type { StoredDesign } from '../../schemas/design/stored-design.ts';
import type { MultiArmDesign, MultiArmPlan, MultiArmSpec } from '../../schemas/multi-arm/design.ts';
import { analyseMultiArm } from '../../src/multi-arm/analyse.ts';
import { multiArmCharacteristics } from '../../src/multi-arm/characteristics.ts';
import { planMultiArm } from '../../src/multi-arm/design.ts';
import { monitorMultiArm } from '../../src/multi-arm/monitor.ts';
import { selectBest } from '../../src/multiplicity/select-best/select-best.ts';
import { noAnswer } from '../../src/refusal.ts';
import type { Identity } from '../../src/service/catalog.ts';

/** A stored design's JSON, for a route that needs several arms. */
export function multiArmDesign(json: string): MultiArmPlan {
  const design: StoredDesign = JSON.parse(json);
  if (design.kind === 'multi-arm') return design as MultiArmPlan;
  throw noAnswer(
    '',
    `This is a ${design.kind} design, and these routes are for one made by POST /designs/multi-arm. Leave multi-arm out of the path.`,
  );
}

function onStoredDesign<Request, Answer>(
  work: (design: MultiArmPlan, request: Request) => Answer,
): (input: { design: string; request: Request }) => Answer {
  return ({ design, request }) => work(multiArmDesign(design), request);
}

export const multiArmTasks = {
  multiArmDesign: ({ identity, spec }: { identity: Identity; spec: MultiArmSpec }): MultiArmDesign => ({
    ...identity,
    kind: 'multi-arm',
    ...planMultiArm(spec),
  }),
  multiArmBoundaries: onStoredDesign(monitorMultiArm),
  multiArmAnalysis: onStoredDesign(analyseMultiArm),
  multiArmCharacteristics: onStoredDesign(multiArmCharacteristics),
  selectBest,
};
