// What can be asked of a stored design, whatever its kind. Routes are made from this table.

import type { TProperties } from 'typebox';
import { rowQueryFields } from '../../schemas/analysis/row-query.ts';
import { forecastQueryFields } from '../../schemas/forecast/forecast.ts';

/** A route's place in the API reference. */
export interface RouteText {
  operationId: string;
  tags: string[];
  summary: string;
  description: string;
}

/** `boundaries` are also offered as tables, and an `analysis` in every format. That and `outcomes` are never cached. */
export type AnswerForm =
  | 'json'
  | 'outcomes'
  | 'boundaries'
  | 'characteristics'
  | 'analysis'
  | 'redesign'
  | 'bias'
  | 'assurance'
  | 'forecast';

interface Refusable {
  /** Why a kind that does not name the operation refuses it. Without this, every kind must name it. */
  refusal?: string;
}

/** An operation that takes JSON at `POST /designs/{id}/<path>`. */
export interface JsonOperation extends Refusable {
  path: string;
  text: RouteText;
  form: AnswerForm;
  /** It takes no outcomes, so a blinded key may call it. */
  blinded?: true;
  /** Its request holds nothing of a running trial, so its answers may be kept in memory. */
  cached?: true;
  /** Released with the answer of a group sequential design alone, a type on which generated clients rely. */
  keepsReleasedAnswer?: boolean;
}

/** An operation that takes text/csv, with these query parameters, on the route of another. */
export interface RowsOperation extends Refusable {
  routeOf: string;
  query: TProperties;
}

const NO_FORECAST =
  'A forecast needs one count at which each look falls. Ask it of an ordinary design with the same endpoint, and list the counts that you want dates for.';

export const OPERATIONS = {
  characteristics: {
    path: 'operating-characteristics',
    text: {
      operationId: 'getOperatingCharacteristics',
      tags: ['Designs'],
      summary: 'Power, stopping and expected size over true effects',
      description: 'For the planned looks, with both bounds obeyed.',
    },
    form: 'characteristics',
    blinded: true,
    cached: true,
    keepsReleasedAnswer: true,
  },
  boundaries: {
    path: 'boundaries',
    text: {
      operationId: 'getBoundaries',
      tags: ['Monitoring'],
      summary: 'Bounds at the information observed',
      description: 'Send every look so far. A look’s bounds never depend on later looks.',
    },
    form: 'boundaries',
    blinded: true,
    keepsReleasedAnswer: true,
  },
  analyses: {
    path: 'analyses',
    text: {
      operationId: 'analyse',
      tags: ['Monitoring'],
      summary: 'The decision at a look, and inference on a stop',
      description:
        'Send every look so far as JSON, or a file of subject rows with the query parameters: CSV, SAS transport, Dataset-JSON or xlsx, as the body or in a form. Nothing is stored, cached or logged.',
    },
    form: 'analysis',
    keepsReleasedAnswer: true,
  },
  rows: { routeOf: 'analyses', query: rowQueryFields },
  forecast: {
    path: 'forecast',
    text: {
      operationId: 'forecast',
      tags: ['Monitoring'],
      summary: 'When the remaining looks will fall',
      description:
        'Send the counts so far as JSON, or blinded subject rows with the query parameters. It never counts as a look, and nothing is stored, cached or logged.',
    },
    form: 'forecast',
    blinded: true,
    refusal: NO_FORECAST,
  },
  forecastRows: { routeOf: 'forecast', query: forecastQueryFields, refusal: NO_FORECAST },
  efficiency: {
    path: 'efficiency',
    text: {
      operationId: 'getEfficiency',
      tags: ['Designs'],
      summary: 'How far a one-sided design is from the optimum',
      description:
        'Its expected size beside the least that any test with the same looks, maximum size, α and power can have.',
    },
    form: 'json',
    blinded: true,
    cached: true,
    refusal:
      'The optimum is known only for one comparison with a normal test statistic. Compare expected sizes with GET /designs/{id}/comparison.',
  },
  assurance: {
    path: 'assurance',
    text: {
      operationId: 'getAssurance',
      tags: ['Designs'],
      summary: 'Power averaged over a prior, and the size for a stated assurance',
      description: 'The prior is normal or discrete. Every bound is obeyed.',
    },
    form: 'assurance',
    blinded: true,
    cached: true,
    refusal:
      'Assurance takes a prior for the one effect of a group sequential, optimal or delayed-response design. Ask for the operating characteristics at the effects that you believe possible, and average the power.',
  },
  redesign: {
    path: 'redesign',
    text: {
      operationId: 'redesign',
      tags: ['Adaptive'],
      summary: 'Change the rest of a running trial',
      description:
        'Müller and Schäfer’s method: new looks, spending and size at the conditional error, and the analysis afterwards. Nothing is stored, cached or logged.',
    },
    form: 'redesign',
    refusal:
      'A redesign is for one comparison with a normal test statistic. For several arms, plan a closed test and use nextStage in POST /adaptive/closed-tests.',
  },
  bias: {
    path: 'bias',
    text: {
      operationId: 'getBias',
      tags: ['Adaptive'],
      summary: 'The bias of the estimate, and its adjustment',
      description:
        'By true effect, with or without a planned change of size. Nothing is stored, cached or logged.',
    },
    form: 'bias',
    blinded: true,
    refusal:
      'The bias is integrated only for one comparison with ordinary bounds. Read bias from a simulation.',
  },
} satisfies Record<string, JsonOperation | RowsOperation>;

export type OperationName = keyof typeof OPERATIONS;

export const OPERATION_NAMES = Object.keys(OPERATIONS) as OperationName[];

export function operationNamed(name: OperationName): JsonOperation | RowsOperation {
  return OPERATIONS[name];
}
