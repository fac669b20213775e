// The operations of any design with ordinary bounds, however they were found.

import { BiasCurve, BiasRequest } from '../../schemas/adaptive/bias.ts';
import { Redesign, RedesignRequest } from '../../schemas/adaptive/redesign.ts';
import { Analysis } from '../../schemas/analysis/analysis.ts';
import { AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import { SubjectRows } from '../../schemas/analysis/row-query.ts';
import { Assurance, AssuranceRequest } from '../../schemas/design/assurance.ts';
import { Boundaries, BoundariesRequest } from '../../schemas/design/boundaries.ts';
import { Characteristics, CharacteristicsRequest } from '../../schemas/design/characteristics.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import { Efficiency, EfficiencyRequest } from '../../schemas/optimal/efficiency.ts';
import { biasCurve } from '../adaptive/bias/bias-curve.ts';
import { redesign } from '../adaptive/redesign/redesign.ts';
import { analyse } from '../analysis/analyse.ts';
import { analyseRows } from '../data/analyse-rows.ts';
import { ordinaryCurve } from '../design/assurance/assurance.ts';
import { assuranceAlone } from '../design/assurance/required-size.ts';
import { interimBoundaries } from '../design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../design/planning/characteristics.ts';
import { scalesOf } from '../design/stored.ts';
import { efficiencyOf } from '../optimal/efficiency.ts';
import { sequentialAnalysisView } from '../views/analysis/sequential.ts';
import { forecasts } from './forecasting.ts';
import type { Served } from './kind.ts';
import { type Operations, served, servedAnalysis, servedRows } from './kind.ts';

const boundaries: Served<SequentialDesign> = served(BoundariesRequest, Boundaries, interimBoundaries);

export const ordinaryOperations: Operations<SequentialDesign> = {
  characteristics: served(CharacteristicsRequest, Characteristics, operatingCharacteristics),
  boundaries,
  ...forecasts(boundaries, (design) => scalesOf(design).endpoint),
  analyses: servedAnalysis(AnalysisRequest, Analysis, analyse, (view, answer, { design }) =>
    sequentialAnalysisView(view, answer, design),
  ),
  rows: servedRows(SubjectRows, Analysis, analyseRows),
  assurance: served(AssuranceRequest, Assurance, (design, request) =>
    assuranceAlone(ordinaryCurve(design), request),
  ),
  redesign: served(RedesignRequest, Redesign, redesign),
  bias: served(BiasRequest, BiasCurve, biasCurve),
  efficiency: served(EfficiencyRequest, Efficiency, efficiencyOf),
};
