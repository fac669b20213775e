import { Assurance, AssuranceRequest } from '../../schemas/design/assurance.ts';
import { Design } from '../../schemas/design/design.ts';
import { DesignRequest } from '../../schemas/design/design-request.ts';
import { ordinaryCurve } from '../design/assurance/assurance.ts';
import { assuranceAndSize } from '../design/assurance/required-size.ts';
import { planDesign } from '../design/planning/design.ts';
import { normaliseDesign } from '../design/planning/normalise.ts';
import { sequentialView } from '../views/designs/sequential.ts';
import { designKind, served } from './kind.ts';
import { ordinaryOperations } from './ordinary-operations.ts';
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
  normalise: normaliseDesign,
  plan: planDesign,
  operations: {
    ...ordinaryOperations,
    assurance: served(AssuranceRequest, Assurance, (design: ReturnType<typeof planDesign>, request) =>
      assuranceAndSize(design, request, { plan: planDesign, curveOf: ordinaryCurve }),
    ),
  },
  quick: { ...quickWithOrdinaryBounds, plan: looksUpTo(20) },
  view: sequentialView,
});
