import type { Efficiency, EfficiencyRequest } from '../../schemas/optimal/efficiency.ts';
import type { OptimalDesign, OptimalSpec } from '../../schemas/optimal/optimal.ts';
import { delayedEfficiency } from '../../src/delayed/planning/efficiency.ts';
import { planOptimal } from '../../src/optimal/design.ts';
import { efficiencyOf } from '../../src/optimal/efficiency.ts';
import type { Identity } from '../../src/service/catalog.ts';
import { sequentialDesign } from './stored-design.ts';

export const optimalTasks = {
  optimalDesign: ({ identity, spec }: { identity: Identity; spec: OptimalSpec }): OptimalDesign => ({
    ...identity,
    kind: 'optimal',
    request: spec,
    ...planOptimal(spec),
  }),
  efficiency: ({ design, request }: { design: string; request: EfficiencyRequest }): Efficiency => {
    const stored = JSON.parse(design);
    return stored.kind === 'delayed-response'
      ? delayedEfficiency(stored, request)
      : efficiencyOf(sequentialDesign(design), request);
  },
};
