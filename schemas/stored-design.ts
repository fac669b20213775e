import { DelayedDesign } from './delayed-design.ts';
import { Design } from './design.ts';
import { either, type Static } from './fields.ts';

export const StoredDesign = either('A stored design of any kind.', [Design, DelayedDesign], {
  title: 'StoredDesign',
});
export type StoredDesign = Static<typeof StoredDesign>;
