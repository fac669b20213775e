import type { StoredDesign } from '../../../schemas/design/stored-design.ts';
import { delayedView } from './delayed.ts';
import { multiArmView } from './multi-arm.ts';
import { optimalView } from './optimal.ts';
import { sequentialView } from './sequential.ts';
import type { DesignView } from './view.ts';

/** A new kind of stored design does not compile until it has a view here. */
const VIEWS: Record<StoredDesign['kind'], (design: never) => DesignView> = {
  'group-sequential': sequentialView,
  optimal: optimalView,
  'delayed-response': delayedView,
  'multi-arm': multiArmView,
};

/** From the JSON that the store holds. */
export function viewOf(json: string): DesignView {
  const design: StoredDesign = JSON.parse(json);
  return VIEWS[design.kind](design as never);
}
