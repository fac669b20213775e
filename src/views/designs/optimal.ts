// An optimal design: ordinary bounds, found by a search.
import type { OptimalDesign } from '../../../schemas/optimal/optimal.ts';
import { criterionFacts, criterionPhrase } from '../prose/criteria.ts';
import { sentences } from '../words.ts';
import { sequentialView } from './sequential.ts';
import type { DesignView } from './view.ts';

const SEARCHED: Record<OptimalDesign['spec']['within'], string> = {
  all: 'all one-sided group sequential tests',
  'power-family': 'the power family of Pampallona and Tsiatis',
  'wang-tsiatis': 'the Wang-Tsiatis family',
};

export function optimalView(design: OptimalDesign): DesignView {
  const view = sequentialView(design);
  const { minimize, maxSizeWeight, within } = design.spec;
  const phrase = criterionPhrase(minimize, maxSizeWeight);
  const chosen = `Among ${SEARCHED[within]} with these analyses and error rates, the bounds minimise ${phrase}.`;
  return {
    ...view,
    title: 'Optimal group sequential design',
    request: { path: '/designs/optimal', body: design.request },
    facts: [...criterionFacts(phrase, design.objective), ['Searched', SEARCHED[within]]],
    protocol: { ...view.protocol, rules: sentences(chosen, view.protocol.rules) },
  };
}
