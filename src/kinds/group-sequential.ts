import { Assurance, AssuranceRequest } from '../../schemas/design/assurance.ts';
import { Design } from '../../schemas/design/design.ts';
import { DesignRequest } from '../../schemas/design/design-request.ts';
import { assuranceAndSize } from '../design/assurance/required-size.ts';
import { normaliseGroupSequential, planGroupSequential, powerCurveOf } from '../equivalence/either.ts';
import { isEquivalence } from '../equivalence/tests.ts';
import { equivalenceView } from '../views/designs/equivalence.ts';
import { sequentialView } from '../views/designs/sequential.ts';
import { operationsWithEquivalence } from './equivalence-operations.ts';
import { designKind, served } from './kind.ts';
import { looksUpTo, quickWithOrdinaryBounds } from './pace.ts';

export const groupSequential = designKind({
  name: 'group-sequential',
  path: '/designs',
  text: {
    operationId: 'createDesign',
    tags: ['Designs'],
    summary: 'Design a group sequential trial',
    description: 'Finds the bounds and the size, and stores them.',
  },
  request: DesignRequest,
  design: Design,
  normalise: normaliseGroupSequential,
  plan: planGroupSequential,
  operations: {
    ...operationsWithEquivalence,
    assurance: served(
      AssuranceRequest,
      Assurance,
      (design: ReturnType<typeof planGroupSequential>, request) =>
        assuranceAndSize(design, request, { plan: planGroupSequential, curveOf: powerCurveOf }),
    ),
  },
  quick: { ...quickWithOrdinaryBounds, plan: looksUpTo(20) },
  view: (design) => (isEquivalence(design.spec) ? equivalenceView(design) : sequentialView(design)),
});
