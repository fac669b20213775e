// A design for several treatments against one control.
import type { MultiArmDesign, MultiArmPlan } from '../../../schemas/multi-arm/design.ts';
import { multiArmCharacteristics } from '../../multi-arm/characteristics.ts';
import { type BoundDisplay, boundTables } from '../bound-tables.ts';
import { decimals, significant } from '../figures.ts';
import { boundSentences, RECOMPUTED } from '../prose/rules.ts';
import { counted, sentences } from '../words.ts';
import { type DesignView, displayOf, type ShownScenario } from './view.ts';

const COUNTED: Record<MultiArmPlan['spec']['powerFor'], string> = {
  best: 'that treatment’s null hypothesis is rejected and it has the largest z',
  arm: 'that treatment’s null hypothesis is rejected',
  any: 'the null hypothesis of some treatment is rejected',
};

const KEY =
  'The bounds apply to each treatment against the control, and subjects are counted as if no arm had been dropped. α spent is familywise, while the futility bound’s error is that of one arm taken alone. Stop is of the whole trial; under H₁ one treatment has the design effect.';

export function multiArmView(design: MultiArmPlan & Omit<MultiArmDesign, 'spec'>): DesignView {
  const { spec, treatments } = design;
  const display: BoundDisplay = {
    ...displayOf(spec),
    arms: treatments,
    actions: { efficacy: 'reject its H₀', futility: 'drop the arm' },
  };
  const others = treatments > 1 ? ` and the others have ${significant(spec.otherEffect, 4)}` : '';
  const power = `the chance that, when one treatment has the stated effect${others}, ${COUNTED[spec.powerFor]}`;
  const sequential = sentences(
    'The trial stops as soon as some treatment reaches the efficacy bound against the control.',
    spec.futility &&
      'A treatment that reaches the futility bound is dropped, and the trial stops if none is left.',
    boundSentences(spec),
    RECOMPUTED,
  );
  const events = design.events && 'Events and information are those of one treatment and the control.';
  const { nullEffect, designEffect } = display.endpoint.scale;
  const scenarioAt = (
    effect: number,
    otherEffect: number,
    method?: 'normal' | 'exact',
    workLimit?: number,
  ): ShownScenario =>
    multiArmCharacteristics(design, { effects: [effect], otherEffect, method }, workLimit).scenarios[0];
  return {
    design,
    display,
    bounds: spec,
    title: 'Multi-arm design',
    request: { path: '/designs/multi-arm', body: spec },
    facts: [
      ['Treatments', `${treatments}, against one control; α is familywise`],
      ['Power counts', power],
      ['Correlation of arms', decimals(design.correlation, 3)],
    ],
    protocol: {
      design: `a multi-arm design (${counted(treatments, 'treatment')} and a shared control)`,
      rules: sentences(`Power is ${power}.`, events, design.looks.length > 1 && sequential),
    },
    references: ['dunnett', 'magirr'],
    powerNote: `Power is ${power}.`,
    sizeNote:
      events ??
      `${design.sampleSize ? 'Subjects are in all arms. ' : ''}Information is that of one comparison with the control.`,
    costly: true,
    boundTables: (looks) => boundTables(looks, display, KEY),
    scenarios: (effects) => multiArmCharacteristics(design, { effects }).scenarios,
    globalNull:
      treatments > 1 && spec.otherEffect !== nullEffect
        ? () => scenarioAt(nullEffect, nullEffect)
        : undefined,
    hypotheses: (method, workLimit) => [
      scenarioAt(nullEffect, nullEffect, method, workLimit / 2),
      scenarioAt(designEffect, spec.otherEffect, method, workLimit / 2),
    ],
  };
}
