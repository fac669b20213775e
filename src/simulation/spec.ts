// From a request to the one form that is hashed and sent to the workers.

import type { Warning } from '../../schemas/common.ts';
import type { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { invalid, under } from '../refusal.ts';
import { prepareDelayed } from './delayed/prepare.ts';
import { designSlips } from './design-slips.ts';
import { prepareGatekeeping } from './gatekeeping/prepare.ts';
import { prepareGraphPower } from './graph/graph-power.ts';
import { graphDesign, prepareGraph } from './graph/prepare.ts';
import { multiArmDesign, prepareMultiArm } from './multi-arm/prepare.ts';
import { preparePopulations } from './populations/prepare.ts';
import { prepareEnrichment } from './selection/enrichment.ts';
import { prepareSeamless } from './selection/seamless.ts';
import { prepareSurvivalSelection } from './selection/survival-selection.ts';
import { type StoredDesign, simulatedDesign, twoArmDesign } from './simulated-design.ts';
import type { ModelOf, Prepared, Simulator } from './simulator.ts';
import { prepareTwoArm } from './two-arm/prepare.ts';

type Type = SimulationRequest['type'];
type RequestOf<Name extends Type> = Extract<SimulationRequest, { type: Name }>;

/** The designs that are solved once, when the job is planned. The others are taken as they were sent. */
interface SolvedDesigns {
  'two-arm': ReturnType<typeof twoArmDesign>;
  gatekeeping: ReturnType<typeof simulatedDesign>;
  'multi-arm': ReturnType<typeof multiArmDesign>;
  graph: ReturnType<typeof graphDesign>;
}

type DesignOf<Name extends Type> = Name extends keyof SolvedDesigns
  ? SolvedDesigns[Name]
  : RequestOf<Name>['design'];
type Model<Name extends Type> = ModelOf<RequestOf<Name>, DesignOf<Name>>;
type Truth<Name extends Type> = NonNullable<RequestOf<Name>['truth']>;

const PREPARERS: { [Name in Type]: (model: Model<Name>) => Prepared<Truth<Name>> } = {
  'two-arm': (model) =>
    model.design.delayed ? prepareDelayed(model, model.design.delayed) : prepareTwoArm(model),
  enrichment: ({ design }) => prepareEnrichment(design),
  'population-selection': ({ design }) => preparePopulations(design),
  'graph-power': ({ design }) => prepareGraphPower(design),
  seamless: ({ design }) => prepareSeamless(design),
  'multi-arm': prepareMultiArm,
  'survival-selection': ({ design }) => prepareSurvivalSelection(design),
  gatekeeping: prepareGatekeeping,
  graph: prepareGraph,
};

/** Plain data that holds all that a chunk needs. */
export interface SimulationSpec<Name extends Type = Type> {
  type: Name;
  model: Model<Name>;
  truths: Truth<Name>[];
  /** Whether the truths came as a list of scenarios. */
  listed: boolean;
  replicates: number;
  seed: number;
  /** Likely slips in a design that came with the request. Absent if there are none. */
  slips?: Warning[];
}

function designOf(request: SimulationRequest, stored?: StoredDesign): DesignOf<Type> {
  if (request.type === 'multi-arm') return multiArmDesign(request.design, stored);
  if (request.type === 'two-arm') return twoArmDesign(request.design, stored);
  if (request.type === 'gatekeeping') return simulatedDesign(request.design, stored);
  if (request.type === 'graph') return graphDesign(request.design, stored);
  return request.design;
}

/** `stored` is the design that the request names by its id, if there is one. */
export function specOf(request: SimulationRequest, stored?: StoredDesign): SimulationSpec {
  const { truth, scenarios, replicates, seed, ...rest } = request;
  const { type } = request;
  if (truth && scenarios) throw invalid('/scenarios', 'Both truth and scenarios were given. Give one.');
  if (!truth && !scenarios && type !== 'two-arm' && type !== 'multi-arm') {
    throw invalid(
      '/truth',
      `truth is missing, and a ${type} design does not imply one. Give truth or scenarios.`,
    );
  }
  const model = { ...rest, design: designOf(request, stored) };
  return {
    type,
    model,
    truths: scenarios ?? [truth ?? {}],
    listed: scenarios !== undefined,
    replicates,
    seed,
    slips: designSlips(request.design, model.design),
  };
}

/** Solves what the scenarios share, and gives the maker of each one's simulator. */
export function simulatorsOf<Name extends Type>(spec: SimulationSpec<Name>): (scenario: number) => Simulator {
  const prepared = PREPARERS[spec.type](spec.model);
  return (scenario) =>
    under(spec.listed ? `/scenarios/${scenario}` : '/truth', () => prepared(spec.truths[scenario]));
}
