import { DelayedRedesign, DelayedRedesignRequest } from '../../schemas/adaptive/redesign.ts';
import { DelayedAnalysis, DelayedAnalysisRequest } from '../../schemas/delayed/analysis.ts';
import { DelayedCharacteristics, DelayedDesign, type DelayedPlan } from '../../schemas/delayed/design.ts';
import {
  DelayedBoundaries,
  DelayedBoundariesRequest,
  DelayedCharacteristicsRequest,
} from '../../schemas/delayed/monitoring.ts';
import { DelayedRequest } from '../../schemas/delayed/request.ts';
import { Assurance, AssuranceRequest } from '../../schemas/design/assurance.ts';
import { Efficiency, EfficiencyRequest } from '../../schemas/optimal/efficiency.ts';
import { redesignDelayed } from '../adaptive/redesign/delayed.ts';
import { analyseDelayed } from '../delayed/analysis/analyse.ts';
import { monitorDelayed } from '../delayed/monitoring/monitor.ts';
import { delayedCharacteristics } from '../delayed/planning/characteristics.ts';
import { planDelayed } from '../delayed/planning/design.ts';
import { delayedEfficiency } from '../delayed/planning/efficiency.ts';
import { normaliseDelayed } from '../delayed/spec.ts';
import type { PowerCurve } from '../design/assurance/assurance.ts';
import { assuranceAlone } from '../design/assurance/required-size.ts';
import { endpointOf } from '../endpoints/index.ts';
import { delayedAnalysisView } from '../views/analysis/delayed.ts';
import { delayedView } from '../views/designs/delayed.ts';
import { forecasts } from './forecasting.ts';
import type { Served } from './kind.ts';
import { designKind, type Operations, served, servedAnalysis } from './kind.ts';
import { looksUpTo } from './pace.ts';

const boundaries: Served<DelayedPlan> = served(
  DelayedBoundariesRequest,
  DelayedBoundaries,
  (design, request) => monitorDelayed(design, request).answer,
);

const operations: Operations<DelayedPlan> = {
  characteristics: served(DelayedCharacteristicsRequest, DelayedCharacteristics, delayedCharacteristics),
  boundaries,
  ...forecasts(boundaries, (design) => endpointOf(design.spec.endpoint)),
  analyses: servedAnalysis(DelayedAnalysisRequest, DelayedAnalysis, analyseDelayed, delayedAnalysisView),
  rows: {
    refusal:
      'Its bounds depend on the pipeline predicted at each look, which subject rows do not give. Send the looks as JSON, each with its pipeline.',
  },
  assurance: served(AssuranceRequest, Assurance, (design, request) => {
    const curve: PowerCurve = {
      tests: [endpointOf(design.spec.endpoint)],
      maxInformation: design.information.max,
      at: (effects) => delayedCharacteristics(design, { effects }).scenarios,
    };
    return assuranceAlone(curve, request);
  }),
  redesign: served(DelayedRedesignRequest, DelayedRedesign, redesignDelayed),
  efficiency: served(EfficiencyRequest, Efficiency, delayedEfficiency),
};

export const delayedResponse = designKind({
  name: 'delayed-response',
  path: '/designs/delayed-response',
  text: {
    operationId: 'createDelayedDesign',
    tags: ['Delayed response'],
    summary: 'Design a trial whose responses come late',
    description: 'A bound stops recruitment, and the decision waits for the subjects in the pipeline.',
  },
  request: DelayedRequest,
  design: DelayedDesign,
  normalise: normaliseDelayed,
  plan: planDelayed,
  operations,
  quick: { plan: looksUpTo(5), boundaries: true, analyses: looksUpTo(10) },
  view: delayedView,
});
