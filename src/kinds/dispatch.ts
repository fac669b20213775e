// Planning, operations and views for a design of whatever kind. Only here is a design handed to its entry.

import { noAnswer } from '../refusal.ts';
import { METHOD_REVISION, VERSION } from '../version.ts';
import type { AnalysisView } from '../views/analysis/view.ts';
import type { DesignView } from '../views/designs/view.ts';
import { withArticle } from '../views/words.ts';
import type { DesignKind, Identity, Refused, Served, ServedAnalysis, Stored, Work } from './kind.ts';
import { type OperationName, operationNamed } from './operations.ts';
import { KINDS } from './table.ts';

/** Refuses a kind that a later release has put in a shared store. */
export function kindNamed(name: string): DesignKind {
  const kind = KINDS.find((entry) => entry.name === name);
  if (kind) return kind;
  throw noAnswer('', `The kind of this design is ${name}, which this release of the service does not know.`);
}

/** The kind of a stored design without parsing it: `kind` comes straight after the identity. */
export function kindNameIn(json: string): string {
  return /"kind":"([^"]+)"/.exec(json)?.[1] ?? JSON.parse(json).kind;
}

/** `request` has been read by the kind's schema. */
export function normalise(kind: DesignKind, request: unknown): object {
  return kind.normalise(request as never);
}

export function plan(kind: DesignKind, identity: Identity, spec: object): Stored {
  return { ...identity, kind: kind.name, ...kind.plan(spec as never) };
}

/** `design` is asked for only by a kind that has something to confirm. */
export function confirm(kind: DesignKind, request: unknown, design: () => Stored): void {
  kind.confirm?.(request as never, design() as never);
}

export function servingOf(kind: DesignKind, name: OperationName): Served | Refused {
  // The type of `operations` lets a kind leave out only an operation that has a refusal of its own.
  return kind.operations[name] ?? (operationNamed(name) as Refused);
}

/** Refuses, with the reason, an operation that the kind cannot serve. */
export function servedBy(kind: DesignKind, name: OperationName): Served {
  const serving = servingOf(kind, name);
  if ('run' in serving) return serving;
  throw noAnswer('', `This is ${withArticle(kind.name)} design. ${serving.refusal}`);
}

/** `request` has been read by the schema that `servedBy` gives. */
export function perform(name: OperationName, design: Stored, request: unknown): unknown {
  const answer = servedBy(kindNamed(design.kind), name).run(design as never, request as never);
  if (name !== 'boundaries') return answer;
  return { design: design.id, engine: VERSION, methodRevision: METHOD_REVISION, ...(answer as object) };
}

export function plansQuickly(kind: DesignKind, spec: object): boolean {
  const quick = kind.quick?.plan;
  return quick === true || (quick?.(spec as never) ?? false);
}

/** Whether work on a stored design, given as its JSON, belongs in the quick lane of the pool. */
export function isQuick(work: Work, json: string): boolean {
  const quick = kindNamed(kindNameIn(json)).quick?.[work];
  return quick === true || (quick?.(JSON.parse(json).spec as never) ?? false);
}

export function ownViewsOf(design: Stored): DesignKind['ownViews'] {
  return kindNamed(design.kind).ownViews;
}

export function viewOf(design: Stored): DesignView {
  return kindNamed(design.kind).view(design as never);
}

/** The request is needed where the answer does not repeat the statistics. */
export function analysisViewOf(design: Stored, answer: unknown, request: unknown): AnalysisView {
  const { view } = servedBy(kindNamed(design.kind), 'analyses') as ServedAnalysis;
  return view(viewOf(design), answer as never, { design, request } as never);
}
