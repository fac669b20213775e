// A secondary endpoint that is tested once a group sequential test has rejected the primary (Jennison 2022, 3.7).

import type { Efficacy } from '../../../schemas/design/families.ts';
import type { GatekeepingSimulation, GatekeepingTruth } from '../../../schemas/simulation/gatekeeping.ts';
import { normaliseEfficacy } from '../../design/bounds/check-families.ts';
import { statedInterimField } from '../../design/bounds/families.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { plannedBoundary } from '../../design/stored.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { checkSingleDrift } from '../../endpoints/single-drift.ts';
import { boundsAtLevel, interimError } from '../../multiplicity/graph/level-bounds.ts';
import { SequentialGraph } from '../../multiplicity/graph/sequential-graph.ts';
import { invalid, noAnswer, under } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import type { SimulatedDesign } from '../simulated-design.ts';
import type { ModelOf, Prepared } from '../simulator.ts';
import { GatekeepingTrial, type Procedure } from './trial.ts';

export type GatekeepingModel = ModelOf<GatekeepingSimulation, SimulatedDesign>;

/** All of α starts on the primary, and passes to the secondary. */
const FIXED_SEQUENCE = {
  weights: [1, 0],
  transitions: [
    [0, 1],
    [0, 0],
  ],
  leaks: [0, 1],
};

/** The one asked for, then naive, Pocock and O'Brien-Fleming. The naive one is a level α test at the stop. */
function proceduresOf({ design, secondary }: GatekeepingModel, primary: Boundary): Procedure[] {
  const { alpha, looks } = design.spec;
  const boundsOf = (efficacy: Efficacy): readonly number[] => {
    const test = { efficacy, planned: looks, fractions: looks, times: looks };
    if (interimError(test) * (1 + 1e-6) < alpha) return boundsAtLevel(test, alpha).z;
    throw noAnswer(
      `/secondary/efficacy/${statedInterimField(efficacy)}`,
      `The interim bounds alone spend all of alpha (${alpha}). Raise them.`,
    );
  };
  const procedure = (
    name: string,
    bounds: readonly number[],
    lookBack: boolean,
    continues: boolean,
  ): Procedure => {
    const hypotheses = [
      { lookBack: false, boundsAt: (): readonly number[] => primary.efficacy },
      { lookBack, boundsAt: (): readonly number[] => bounds },
    ];
    return { name, graph: new SequentialGraph(FIXED_SEQUENCE, hypotheses, looks.length), continues };
  };
  const sequential = (efficacy: Efficacy): Procedure =>
    procedure(efficacy.family, boundsOf(efficacy), secondary.lookBack, secondary.continueTrial);
  const fixedSample = looks.map(() => criticalZ(design.spec));
  return [
    sequential(normaliseEfficacy(secondary.efficacy, looks.length, '/secondary/efficacy')),
    procedure('naive', fixedSample, false, false),
    sequential({ family: 'pocock' }),
    sequential({ family: 'obrien-fleming' }),
  ];
}

export function prepareGatekeeping(model: GatekeepingModel): Prepared<GatekeepingTruth> {
  if (model.design.spec.sides === 2) {
    throw invalid(
      '/design',
      'The design has sides: 2, but gatekeeping is one-sided. Give sides: 1 and half the alpha.',
    );
  }
  checkSingleDrift(
    under('/design', () => endpointOf(model.design.spec.endpoint)),
    'A gatekeeping simulation',
    '/design',
  );
  const boundary = plannedBoundary(model.design);
  const procedures = proceduresOf(model, boundary);
  return (truth) => new GatekeepingTrial(model.design, boundary, procedures, truth);
}
