// A design for a delayed response: bounds that stop recruitment, and a decision once the pipeline is in.
import type { DelayedDesign } from '../../../schemas/delayed/design.ts';
import { delayedCharacteristics } from '../../delayed/planning/characteristics.ts';
import { sequentialSpec } from '../../delayed/spec.ts';
import {
  type BoundDisplay,
  boundTables,
  effectHeading,
  type ShownLook,
  sizeColumns,
} from '../bound-tables.ts';
import { column, type Table } from '../document.ts';
import { chance, effectWriter, pValue, zValue } from '../figures.ts';
import { criterionFacts, criterionPhrase } from '../prose/criteria.ts';
import { boundSentences } from '../prose/rules.ts';
import { sentences } from '../words.ts';
import { type DesignView, displayOf } from './view.ts';

function decisionTable(
  looks: readonly ShownLook[],
  { endpoint }: BoundDisplay,
  afterFutility: boolean,
): Table {
  const decided = looks.map(({ look, fraction, withPipeline }) => ({ look, fraction, ...withPipeline }));
  return {
    caption: 'Decision: reject H₀ if z with the pipeline data ≥ the bound',
    columns: [
      ...sizeColumns(decided, endpoint),
      ...column('z', looks, (look) => look.decisionZ, zValue),
      ...column('Nominal\np', looks, (look) => look.decisionP, pValue),
      ...column(
        effectHeading(endpoint.scale),
        looks,
        (look) => look.decisionEffect,
        effectWriter(endpoint.scale),
      ),
      ...column('Reject\nunder H₀', looks, (look) => look.rejectNull, chance),
      ...column('Reject\nunder H₁', looks, (look) => look.rejectAlternative, chance),
    ],
    note: sentences(
      'Sizes count the pipeline. Reject is the chance of stopping there and then rejecting.',
      !afterFutility && 'H₀ is never rejected after a stop for futility.',
    ),
  };
}

export function delayedView(design: DelayedDesign): DesignView {
  const { spec, objective, rejectsAfterFutility } = design;
  const bounds = sequentialSpec(spec);
  const display: BoundDisplay = {
    ...displayOf(bounds),
    actions: { efficacy: 'stop recruiting', futility: 'stop recruiting' },
  };
  const phrase = spec.minimize && criterionPhrase(spec.minimize);
  const rules = sentences(
    'Crossing a bound at an interim analysis stops recruitment. The outcomes still in the pipeline are then awaited, and the null hypothesis is rejected only if the statistic from all of them reaches that analysis’s decision bound.',
    bounds.futility &&
      `It ${rejectsAfterFutility ? 'may also be' : 'is not'} rejected after a stop at the futility bound.`,
    phrase && `The bounds minimise ${phrase}, the pipeline included.`,
    spec.holdDecisionBounds && 'No decision bound is below the critical value of a fixed-sample test.',
    boundSentences(bounds),
    'The bounds will be recomputed for the information actually observed.',
  );
  return {
    design,
    display,
    bounds,
    title: `${phrase ? 'Optimal design' : 'Design'} for a delayed response`,
    request: { path: '/designs/delayed-response', body: spec },
    facts: [
      ...(phrase && objective !== undefined ? criterionFacts(phrase, objective) : []),
      [
        'Reversal',
        `the pipeline overturns the reason for stopping with chance ${chance(design.reversalNull)} under H₀ and ${chance(design.reversalAlternative)} under H₁`,
      ],
    ],
    protocol: {
      design: 'a group sequential design for a delayed response',
      rules: design.looks.length > 1 ? rules : '',
    },
    references: ['hampsonJennison'],
    sizeNote: 'Expected sizes count the pipeline.',
    boundTables: (looks) => [
      ...boundTables(looks, display),
      decisionTable(looks, display, rejectsAfterFutility),
    ],
    scenarios: (effects) => delayedCharacteristics(design, { effects }).scenarios,
  };
}
