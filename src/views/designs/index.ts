import type { SequentialDesign } from '../../../schemas/design.ts';
import { noAnswer } from '../../numerics/refusal.ts';
import { sequentialView } from './sequential.ts';
import type { DesignView, ShownDesign } from './view.ts';

/** From the JSON that the store holds. */
export function viewOf(json: string): DesignView {
  const design: SequentialDesign & ShownDesign = JSON.parse(json);
  if (design.kind === 'group-sequential') return sequentialView(design);
  throw noAnswer('', `This version has no view of a ${design.kind} design. Ask for JSON.`);
}
