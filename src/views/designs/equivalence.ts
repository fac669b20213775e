// An equivalence design, shown as the test of its nearer margin with the chances and the words of both.
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { marginsOf } from '../../endpoints/index.ts';
import { equivalenceCharacteristics } from '../../equivalence/operations.ts';
import { oneSidedDesigns } from '../../equivalence/tests.ts';
import { boundTables } from '../bound-tables.ts';
import { sentences } from '../words.ts';
import { sequentialView } from './sequential.ts';
import type { DesignView, ShownDesign } from './view.ts';

const BOTH_REJECTED =
  'Both tests use the same bounds. Equivalence is shown once both null hypotheses have been rejected, at the same analysis or at different ones.';

export function equivalenceView(design: SequentialDesign & ShownDesign): DesignView {
  const nearer = sequentialView(oneSidedDesigns(design)[0]);
  const display = {
    ...nearer.display,
    equivalence: marginsOf(design.spec.endpoint),
    actions: { efficacy: 'reject a margin', futility: 'not shown' },
  };
  const fixed = design.looks.length === 1;
  return {
    ...nearer,
    design,
    display,
    title: `${nearer.title} for equivalence`,
    request: { path: '/designs', body: design.spec },
    protocol: { ...nearer.protocol, rules: fixed ? '' : sentences(BOTH_REJECTED, nearer.protocol.rules) },
    references: ['schuirmann'],
    powerNote: 'Power is the chance of rejecting both margins.',
    sizeNote: 'H₀ is the margin nearer to the design effect.',
    boundTables: (shown) => boundTables(shown, display),
    scenarios: (effects) => equivalenceCharacteristics(design, { effects }).scenarios,
    hypotheses: undefined,
  };
}
