// A design with ordinary bounds.

import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { spendingOf } from '../../design/bounds/families.ts';
import { constantInterimZ } from '../../design/monitoring/observed-bounds.ts';
import { operatingCharacteristics } from '../../design/planning/characteristics.ts';
import { scalesOf } from '../../design/stored.ts';
import { boundTables } from '../bound-tables.ts';
import { lookDatesSentence, spendingSentences } from '../prose/look-dates.ts';
import { boundSentences, RECOMPUTED } from '../prose/rules.ts';
import { sentences } from '../words.ts';
import { type DesignView, displayOf, type ShownDesign } from './view.ts';

const INTERPOLATED =
  'The type I error that these bounds spend, interpolated linearly between the planned analyses, serves as the spending function.';

const CONSTANT = 'The interim efficacy bound stays the same whenever the analyses take place.';

const MAXIMUM_NOTE =
  'The bounds apply to the largest z, and p is that of the largest. Information is that of the first weights. No one estimate belongs to a bound.';

export function sequentialView(design: SequentialDesign & ShownDesign): DesignView {
  const { spec, looks } = design;
  const display = { ...displayOf(spec), endpoint: scalesOf(design).endpoint };
  const fixed = looks.length === 1;
  const rules = sentences(
    boundSentences(spec),
    !spendingOf(spec.efficacy, spec.looks) &&
      (constantInterimZ(design) === undefined ? INTERPOLATED : CONSTANT),
    spendingSentences(design, display.endpoint),
    RECOMPUTED,
  );
  return {
    design,
    display,
    bounds: spec,
    title: fixed ? 'Fixed-sample design' : 'Group sequential design',
    request: { path: '/designs', body: spec },
    facts: [],
    protocol: {
      design: `a ${fixed ? 'fixed-sample' : 'group sequential'} design`,
      rules: fixed ? '' : rules,
    },
    references: [],
    lookDates: (timeUnit) => lookDatesSentence(design, timeUnit),
    costly: display.endpoint.componentsAt !== undefined,
    boundTables: (shown) => boundTables(shown, display, display.endpoint.componentsAt && MAXIMUM_NOTE),
    scenarios: (effects) => operatingCharacteristics(design, { effects }).scenarios,
    hypotheses: (method, workLimit) => {
      const { nullEffect, designEffect } = display.endpoint.scale;
      return operatingCharacteristics(design, { effects: [nullEffect, designEffect], method }, workLimit)
        .scenarios;
    },
  };
}
