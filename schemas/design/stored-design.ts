import { DelayedDesign } from '../delayed/design.ts';
import { either, type Static } from '../fields.ts';
import { MultiArmDesign } from '../multi-arm/design.ts';
import { OptimalDesign } from '../optimal/optimal.ts';
import { Design } from './design.ts';

export const StoredDesign = either(
  'A stored design of any kind.',
  [Design, OptimalDesign, DelayedDesign, MultiArmDesign],
  {
    title: 'StoredDesign',
  },
);
export type StoredDesign = Static<typeof StoredDesign>;
