// Designs with several hypotheses from requests as a caller would write them, without the HTTP.
import { GraphAnalysisRequest } from '../../schemas/graph-design/monitoring.ts';
import { normalise, plan } from '../../src/kinds/dispatch.ts';
import { graph } from '../../src/kinds/graph.ts';
import { analyseGraph } from '../../src/multiplicity/design/analyse.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const [readDesign, readAnalysis] = [validatorFor(graph.request), validatorFor(GraphAnalysisRequest)];

/** Progression at 280 and 380 events with a fifth of α, and survival at 200, 300 and 420. */
export const [PFS_OS] = graph.request.examples;

export const graphDesign = (request: object) =>
  plan(graph, { id: 'a', engine: '1', methodRevision: 2 }, normalise(graph, readDesign(request)));

/** `looks` has each hypothesis's looks under its name. */
export const analysed = (design, looks: Record<string, object[]>) =>
  analyseGraph(
    design,
    readAnalysis({ hypotheses: Object.entries(looks).map(([name, own]) => ({ name, looks: own })) }),
  );

/** `PFS_OS` with fields of one hypothesis, and of its design, changed. */
export const changedGraph = (i: number, hypothesis: object, design: object = {}) => ({
  ...PFS_OS,
  hypotheses: PFS_OS.hypotheses.with(i, {
    ...PFS_OS.hypotheses[i],
    design: { ...PFS_OS.hypotheses[i].design, ...design },
    ...hypothesis,
  }),
});
