import { DelayedDesign } from './delayed-design.ts';
import { Design } from './design.ts';
import { either, type Static } from './fields.ts';
import { OptimalDesign } from './optimal.ts';

export const StoredDesign = either('A stored design of any kind.', [Design, OptimalDesign, DelayedDesign], {
  title: 'StoredDesign',
});
export type StoredDesign = Static<typeof StoredDesign>;
