import { ExactDesign, type ExactPlan } from '../../schemas/exact/design.ts';
import {
  ExactAnalysis,
  ExactAnalysisRequest,
  ExactBoundaries,
  ExactBoundariesRequest,
  ExactCharacteristics,
  ExactCharacteristicsRequest,
} from '../../schemas/exact/monitoring.ts';
import { ExactRequest } from '../../schemas/exact/request.ts';
import { analyseCounts } from '../exact/analyse.ts';
import { exactCharacteristics } from '../exact/characteristics.ts';
import { planExact } from '../exact/design.ts';
import { monitorCounts } from '../exact/monitor.ts';
import { normaliseExact } from '../exact/normalise.ts';
import { exactAnalysisView } from '../views/exact/analysis.ts';
import { exactView } from '../views/exact/design.ts';
import { forecasts } from './forecasting.ts';
import type { Served } from './kind.ts';
import { designKind, type Operations, served, servedAnalysis } from './kind.ts';

const boundaries: Served<ExactPlan> = served(
  ExactBoundariesRequest,
  ExactBoundaries,
  (design, request) => monitorCounts(design, request).answer,
);

const operations: Operations<ExactPlan> = {
  characteristics: served(ExactCharacteristicsRequest, ExactCharacteristics, exactCharacteristics),
  boundaries,
  ...forecasts(boundaries, () => undefined),
  analyses: servedAnalysis(
    ExactAnalysisRequest,
    ExactAnalysis,
    (design, request) => analyseCounts(design, request),
    (view, answer, { design }) => exactAnalysisView(view, answer, design),
  ),
  rows: {
    refusal: 'It needs only a count at each look. Send the looks as JSON, each with its size and count.',
  },
};

export const exact = designKind({
  name: 'exact',
  path: '/designs/exact',
  text: {
    operationId: 'createExactDesign',
    tags: ['Designs'],
    summary: 'Design a trial by the binomial distribution',
    description:
      'Simon’s two stages, one arm at any number of looks, or a vaccine trial by the split of its cases.',
  },
  request: ExactRequest,
  design: ExactDesign,
  normalise: normaliseExact,
  plan: planExact,
  quick: { boundaries: true },
  operations,
  view: exactView,
});
