import { OptimalDesign, OptimalRequest, type OptimalSpec } from '../../schemas/optimal/optimal.ts';
import { planOptimal } from '../optimal/design.ts';
import { confirmEcho } from '../optimal/echo.ts';
import { normaliseOptimal } from '../optimal/normalise.ts';
import { optimalView } from '../views/designs/optimal.ts';
import { designKind } from './kind.ts';
import { ordinaryOperations } from './ordinary-operations.ts';
import { quickWithOrdinaryBounds } from './pace.ts';

export const optimal = designKind({
  name: 'optimal',
  path: '/designs/optimal',
  text: {
    operationId: 'createOptimalDesign',
    tags: ['Designs'],
    summary: 'Find the design with the least expected size',
    description: 'Searches all one-sided tests, or a family of shapes, and stores the best.',
  },
  request: OptimalRequest,
  design: OptimalDesign,
  normalise: normaliseOptimal,
  plan: (spec: OptimalSpec) => ({ request: spec, ...planOptimal(spec) }),
  confirm: confirmEcho,
  operations: ordinaryOperations,
  quick: quickWithOrdinaryBounds,
  view: optimalView,
});
