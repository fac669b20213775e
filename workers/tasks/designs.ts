import type { Boundaries, BoundariesRequest } from '../../schemas/design/boundaries.ts';
import type { Characteristics, CharacteristicsRequest } from '../../schemas/design/characteristics.ts';
import type { Design } from '../../schemas/design/design.ts';
import type { DesignSpec } from '../../schemas/design/design-request.ts';
import { interimBoundaries } from '../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../src/design/planning/characteristics.ts';
import { planDesign } from '../../src/design/planning/design.ts';
import { crossingProbabilities } from '../../src/design/probabilities.ts';
import type { Identity } from '../../src/service/catalog.ts';
import { sequentialDesign } from './stored-design.ts';

export const designTasks = {
  design: ({ identity, spec }: { identity: Identity; spec: DesignSpec }): Design => ({
    ...identity,
    kind: 'group-sequential',
    ...planDesign(spec),
  }),
  boundaries: ({ design, request }: { design: string; request: BoundariesRequest }): Boundaries =>
    interimBoundaries(sequentialDesign(design), request),
  characteristics: ({
    design,
    request,
  }: {
    design: string;
    request: CharacteristicsRequest;
  }): Characteristics => operatingCharacteristics(sequentialDesign(design), request),
  probabilities: crossingProbabilities,
};
