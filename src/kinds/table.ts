// Every kind of design. Routes, tasks, views and the OpenAPI document are made from this table.

import { delayedResponse } from './delayed-response.ts';
import { exact } from './exact.ts';
import { graph } from './graph.ts';
import { groupSequential } from './group-sequential.ts';
import type { DesignKind } from './kind.ts';
import { multiArm } from './multi-arm.ts';
import { optimal } from './optimal.ts';

/** In the order of the API reference. */
export const KINDS: readonly DesignKind[] = [
  // The first is the one whose answers the released routes name.
  groupSequential,
  optimal,
  delayedResponse,
  multiArm,
  exact,
  graph,
];
