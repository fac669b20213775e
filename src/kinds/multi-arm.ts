import { SubjectRows } from '../../schemas/analysis/row-query.ts';
import { MultiArmDesign, type MultiArmPlan, MultiArmRequest } from '../../schemas/multi-arm/design.ts';
import {
  MultiArmAnalysis,
  MultiArmAnalysisRequest,
  MultiArmBoundaries,
  MultiArmBoundariesRequest,
  MultiArmCharacteristics,
  MultiArmCharacteristicsRequest,
} from '../../schemas/multi-arm/monitoring.ts';
import { analyseMultiArmRows } from '../data/multi-arm-rows.ts';
import { analyseMultiArm } from '../multi-arm/analyse.ts';
import { multiArmCharacteristics } from '../multi-arm/characteristics.ts';
import { planMultiArm } from '../multi-arm/design.ts';
import { monitorMultiArm } from '../multi-arm/monitor.ts';
import { normaliseMultiArm } from '../multi-arm/normalise.ts';
import { multiArmAnalysisView } from '../views/analysis/multi-arm.ts';
import { multiArmView } from '../views/designs/multi-arm.ts';
import { designKind, type Operations, served, servedAnalysis, servedRows } from './kind.ts';
import { looksUpTo } from './pace.ts';

const operations: Operations<MultiArmPlan> = {
  characteristics: served(MultiArmCharacteristicsRequest, MultiArmCharacteristics, multiArmCharacteristics),
  boundaries: served(MultiArmBoundariesRequest, MultiArmBoundaries, monitorMultiArm),
  analyses: servedAnalysis(
    MultiArmAnalysisRequest,
    MultiArmAnalysis,
    analyseMultiArm,
    (view, answer, { request }) => multiArmAnalysisView(view, answer, request),
  ),
  rows: servedRows(SubjectRows, MultiArmAnalysis, analyseMultiArmRows),
};

export const multiArm = designKind({
  name: 'multi-arm',
  path: '/designs/multi-arm',
  text: {
    operationId: 'createMultiArmDesign',
    tags: ['Several arms'],
    summary: 'Design a trial of several treatments against one control',
    description:
      'Finds bounds for the largest z that hold the familywise error, and the size, and stores them.',
  },
  request: MultiArmRequest,
  design: MultiArmDesign,
  normalise: normaliseMultiArm,
  plan: planMultiArm,
  operations,
  quick: { boundaries: looksUpTo(3), analyses: looksUpTo(3) },
  view: multiArmView,
});
