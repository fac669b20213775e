// Survival designs and simulated trials on one thread, against lrstat and gsDesign2.
import { DesignRequest } from '../schemas/design/design-request.ts';
import { SimulationRequest } from '../schemas/simulation/simulation.ts';
import { planDesign } from '../src/design/planning/design.ts';
import { normaliseDesign } from '../src/design/planning/normalise.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { Simulation } from '../src/simulation/run.ts';
import { specOf } from '../src/simulation/spec.ts';
import { type Row, timeCall, timeInR, versus } from './measure.ts';

const readDesign = validatorFor(DesignRequest);
const readSimulation = validatorFor(SimulationRequest);

const DELAYED = {
  type: 'survival',
  controlMedian: 15,
  hazardRatios: [
    { from: 0, ratio: 1 },
    { from: 4, ratio: 0.6 },
  ],
  dropoutHazard: 0.001,
  accrual: [{ duration: 12, rate: 40 }],
};
const AT_DATES = { lookTimes: [12, 24, 36], endpoint: DELAYED };

const GS_DESIGN_2 = `enroll_rate = define_enroll_rate(12, 40), analysis_time = c(12, 24, 36),
  fail_rate = define_fail_rate(c(4, 100), log(2) / 15, 0.001, c(1, 0.6)),
  upper = gs_spending_bound, upar = list(sf = gsDesign::sfLDOF, total_spend = 0.025), lower = gs_b, lpar = rep(-Inf, 3)`;

const LR_SAMPLE_SIZE = `lrsamplesize(beta = 0.1, kMax = 3, accrualIntensity = 40, accrualDuration = 12, followupTime = 24,
  piecewiseSurvivalTime = c(0, 4), lambda1 = log(2) / 15 * c(1, 0.6), lambda2 = rep(log(2) / 15, 2),
  gamma1 = 0.001, gamma2 = 0.001, estimateHazardRatio = FALSE)`;

/** The tests, dates and futility bounds of `gs_design_combo()`. Its fixed efficacy bounds spend more than α, so ours spend it. */
const COMBO = {
  ...AT_DATES,
  power: 0.8,
  futility: { family: 'fixed', scale: 'z', values: [-1, 0] },
  endpoint: {
    ...DELAYED,
    test: {
      name: 'max-combo',
      weights: [
        { rho: 0, gamma: 0 },
        { rho: 0, gamma: 0.5, finalOnly: true },
        { rho: 0.5, gamma: 0.5, finalOnly: true },
      ],
    },
  },
};

const TRIALS = 1000;
const SIMULATED = {
  looks: 3,
  maxEvents: 300,
  endpoint: { type: 'survival', hazardRatio: 0.7, controlMedian: 12, accrual: [{ duration: 20, rate: 20 }] },
};
const LR_SIM = `lrsim(kMax = 3, criticalValues = c(3.7103, 2.5114, 1.993), accrualIntensity = 20, accrualDuration = 20,
  followupTime = 12, lambda1 = 0.7 * log(2) / 12, lambda2 = log(2) / 12, plannedEvents = c(100, 200, 300),
  maxNumberOfIterations = ${TRIALS}, seed = 1)`;

/** From the request to the answer, with its rounded design and every figure. */
function timeDesign(request: object): number {
  return timeCall(() => planDesign(normaliseDesign(readDesign(request))));
}

export function run(): Row[] {
  const weighted = {
    ...AT_DATES,
    endpoint: { ...DELAYED, test: { name: 'fleming-harrington', rho: 0, gamma: 0.5 } },
  };
  const weights = 'weight = list(method = "fh", param = list(rho = 0, gamma = 0.5))';
  const spec = specOf(readSimulation({ design: SIMULATED, replicates: TRIALS }));
  const byEvents = { looks: 3, endpoint: { ...DELAYED, followUp: 24 } };
  return [
    versus(
      'size for a delayed effect, looks at events',
      timeDesign(byEvents),
      'lrstat',
      timeInR('lrstat', LR_SAMPLE_SIZE, '', 2),
      30,
    ),
    versus(
      'the same, looks at dates',
      timeDesign(AT_DATES),
      'gsDesign2',
      timeInR('gsDesign2', `gs_design_ahr(${GS_DESIGN_2})`, '', 2),
      30,
    ),
    versus(
      'the same, weighted',
      timeDesign(weighted),
      'gsDesign2',
      timeInR('gsDesign2', `gs_design_wlr(${GS_DESIGN_2}, ${weights})`, '', 2),
      100,
    ),
    versus('MaxCombo', timeDesign(COMBO), 'gsDesign2', timeInR('gsDesign2', 'gs_design_combo()', '', 1), 20),
    versus(
      `${TRIALS} simulated trials of 400 subjects`,
      timeCall(() => new Simulation(spec).run()),
      'lrstat',
      timeInR('lrstat', LR_SIM, '', 2),
      4,
    ),
  ];
}
