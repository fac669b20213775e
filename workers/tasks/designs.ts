import { crossingProbabilities } from '../../src/design/probabilities.ts';
import { kindNamed, perform, plan } from '../../src/kinds/dispatch.ts';
import type { Identity, Stored } from '../../src/kinds/kind.ts';
import type { OperationName } from '../../src/kinds/operations.ts';

export const designTasks = {
  design: ({ kind, identity, spec }: { kind: string; identity: Identity; spec: object }): Stored =>
    plan(kindNamed(kind), identity, spec),
  /** `design` is the stored design's JSON. */
  operation: ({
    name,
    design,
    request,
  }: {
    name: OperationName;
    design: string;
    request: unknown;
  }): unknown => perform(name, JSON.parse(design), request),
  probabilities: crossingProbabilities,
};
