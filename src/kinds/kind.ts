// What a kind of design must provide. The functions here only let the compiler tie each part to its schemas.
import type { Static, TObject, TSchema } from 'typebox';
import type { RecordedLook } from '../../schemas/trials/history.ts';
import type { NextLook } from '../../schemas/trials/trial.ts';
import type { AnalysisView } from '../views/analysis/view.ts';
import type { Origin } from '../views/command.ts';
import type { DesignView } from '../views/designs/view.ts';
import type { Document, PageBlock, Table } from '../views/document.ts';
import type { Markup } from '../views/render/markup.ts';
import type { Tabular } from '../views/render/table-formats.ts';
import type { OPERATIONS, OperationName, RouteText } from './operations.ts';

/** What stands in front of a plan to make a stored design. */
export interface Identity {
  id: string;
  engine: string;
  methodRevision: number;
}

export type Stored<Plan = object, Name = string> = Identity & { kind: Name } & Plan;

/** How one kind serves one operation. `run` takes a request that its schema has read. */
export interface Served<Design = never> {
  request: TSchema;
  answer: TSchema;
  run: (design: Design, request: never) => unknown;
}

export interface ServedAnalysis<Design = never> extends Served<Design> {
  view: (view: DesignView, answer: never, sources: { design: Design; request: never }) => AnalysisView;
}

/** Why a kind cannot serve an operation, and what to do instead, in whole sentences. */
export interface Refused {
  refusal: string;
}

type Serving<Design> = {
  [Name in OperationName]: (Name extends 'analyses' ? ServedAnalysis<Design> : Served<Design>) | Refused;
};

type RefusedUnlessNamed = {
  [Name in OperationName]: (typeof OPERATIONS)[Name] extends Refused ? Name : never;
}[OperationName];

export type Operations<Design> = Omit<Serving<Design>, RefusedUnlessNamed> & Partial<Serving<Design>>;

/** What is asked of a design: its plan, a report or plot, or an operation. */
export type Work = 'plan' | 'view' | OperationName;

/** The work that takes milliseconds, always or for the specs that pass a test. All other work is slow. */
export type QuickWork<Spec = never> = Partial<Record<Work, true | ((spec: Spec) => boolean)>>;

/** How a trial's looks are recorded. Each function takes the design with the looks so far as `issued`. */
export interface Recording {
  /** The schemas of a look as it is entered, and with its bounds. */
  entered: TObject;
  recorded: TSchema;
  mostLooks: number;
  issue: (design: never, entered: never) => Omit<RecordedLook, 'entered'>;
  next: (design: never) => NextLook;
  /** Gives the answer of `analyse`, or refuses a request that does not match the record. */
  judge: (design: never, request: never, analyse: () => unknown) => unknown;
}

/** For a kind whose request may name stored designs, which `normalise` cannot reach. */
export interface References {
  namedIn: (request: never) => { id: string; pointer: string }[];
  /** The request without ids, given those designs. */
  resolved: (request: never, stored: ReadonlyMap<string, Stored>) => unknown;
}

/** For a kind that is no single test, and whose `view` therefore refuses. */
export interface OwnViews {
  design: (design: never) => Tabular;
  /** For a workbook. */
  assumptions: (design: never, timeUnit?: string) => Document;
  boundaries: (design: never, answer: never) => Tabular;
  analysis: (design: never, answer: never) => Tabular;
  /** The bounds of these looks of a trial's record. */
  recorded: (design: never, looks: never) => Table[];
  /** The views that draw, which are loaded on first use. */
  pages: () => Promise<{
    report: (design: never, origin: Origin, timeUnit?: string) => Document<PageBlock>;
    analysisPage: (design: never, answer: never) => Document<PageBlock>;
    analysisPlot: (answer: never) => Markup;
  }>;
}

/** A kind with its own types forgotten, as the table holds it. Its designs and specs must be its own. */
export interface DesignKind {
  name: string;
  /** Where it is created. */
  path: string;
  text: RouteText;
  request: TSchema;
  design: TSchema;
  /** Runs on the main thread, so it must be quick. Its result is hashed to give the id. */
  normalise: (request: never) => object;
  plan: (spec: never) => object;
  /** Where a spec holds results too, refuses a request that states other results than its design has. */
  confirm?: (request: never, design: never) => void;
  operations: Operations<never>;
  quick?: QuickWork;
  /** Needed only if its boundaries do not take a list of looks. */
  recording?: Recording;
  references?: References;
  ownViews?: OwnViews;
  view: (design: never) => DesignView;
}

export function designKind<
  Name extends string,
  Request extends TSchema,
  Design extends TSchema,
  Spec extends object,
  Plan extends Omit<Static<Design>, keyof Stored>,
>(
  kind: Pick<DesignKind, 'path' | 'text' | 'quick' | 'recording' | 'references' | 'ownViews'> & {
    name: Name & (Static<Design> extends { kind: infer Stated } ? Stated : never);
    request: Request;
    design: Design;
    normalise: (request: Static<Request>) => Spec;
    plan: (spec: Spec) => Plan;
    confirm?: (request: Static<Request>, design: NoInfer<Plan>) => void;
    operations: Operations<NoInfer<Stored<Plan, Name>>>;
    view: (design: NoInfer<Stored<Plan, Name>>) => DesignView;
  },
): DesignKind {
  return kind;
}

export function served<Design, Request extends TSchema, Answer extends TSchema>(
  request: Request,
  answer: Answer,
  run: (design: Design, request: Static<Request>) => Static<Answer>,
): Served<Design> {
  return { request, answer, run };
}

/** `view` shows the answer to people. It shows an analysis of subject rows too, and then has no request. */
export function servedAnalysis<Design, Request extends TSchema, Answer extends TSchema>(
  request: Request,
  answer: Answer,
  run: (design: Design, request: Static<Request>) => Static<Answer>,
  view: (
    view: DesignView,
    answer: Static<Answer>,
    sources: { design: Design; request: Static<Request> },
  ) => AnalysisView,
): ServedAnalysis<Design> {
  return { request, answer, run, view };
}

/** A file as it was sent, with the query that says how to read it. */
export interface Rows<Query> {
  bytes: Uint8Array;
  query: Query;
}

export function servedRows<Design, Query, Answer extends TSchema>(
  request: TSchema,
  answer: Answer,
  run: (design: Design, bytes: Uint8Array, query: Query) => Static<Answer>,
): Served<Design> {
  return { request, answer, run: (design, { bytes, query }: Rows<Query>) => run(design, bytes, query) };
}
