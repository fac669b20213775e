// A design with ordinary bounds.

import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { spendingOf } from '../../design/bounds/families.ts';
import { constantInterimZ } from '../../design/monitoring/observed-bounds.ts';
import { operatingCharacteristics } from '../../design/planning/characteristics.ts';
import { scalesOf } from '../../design/stored.ts';
import { boundTables } from '../bound-tables.ts';
import { boundSentences, RECOMPUTED } from '../prose/rules.ts';
import { sentences } from '../words.ts';
import { type DesignView, displayOf, type ShownDesign } from './view.ts';

const INTERPOLATED =
  'The type I error that these bounds spend, interpolated linearly between the planned analyses, serves as the spending function.';

const CONSTANT = 'The interim efficacy bound stays the same whenever the analyses take place.';

export function sequentialView(design: SequentialDesign & ShownDesign): DesignView {
  const { spec, looks } = design;
  const display = { ...displayOf(spec), endpoint: scalesOf(design).endpoint };
  const fixed = looks.length === 1;
  const rules = sentences(
    boundSentences(spec),
    !spendingOf(spec.efficacy, spec.looks) &&
      (constantInterimZ(design) === undefined ? INTERPOLATED : CONSTANT),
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
    boundTables: (shown) => boundTables(shown, display),
    scenarios: (effects) => operatingCharacteristics(design, { effects }).scenarios,
    hypotheses: (method, workLimit) => {
      const { nullEffect, designEffect } = display.endpoint.scale;
      return operatingCharacteristics(design, { effects: [nullEffect, designEffect], method }, workLimit)
        .scenarios;
    },
  };
}
