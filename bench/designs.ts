// Whole designs on one thread with no cache, beside gsDesign and rpact.
import { DesignRequest } from '../schemas/design/design-request.ts';
import { planDesign } from '../src/design/planning/design.ts';
import { normaliseDesign } from '../src/design/planning/normalise.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { type Row, timeCall, timeInR, versus } from './measure.ts';

const readRequest = validatorFor(DesignRequest);

/** gsDesign's default bounds. */
export const STANDARD_BOUNDS = {
  efficacy: { family: 'hwang-shih-decani', gamma: -4 },
  futility: { family: 'hwang-shih-decani', gamma: -2 },
};

function timeDesign(request: object): number {
  const spec = normaliseDesign(readRequest(request));
  return timeCall(() => planDesign(spec));
}

/** The yardstick of the other suites. */
export function timeOrdinaryDesign(looks: number): number {
  return timeDesign({ looks, ...STANDARD_BOUNDS });
}

function spendingRows(looks: number, atLeast: number): Row[] {
  const ours = timeOrdinaryDesign(looks);
  const work = `Spending design, ${looks} looks`;
  const rows = [versus(work, ours, 'gsDesign', timeInR('gsDesign', `gsDesign(k = ${looks})`), atLeast)];
  const rpact = `getDesignCharacteristics(getDesignGroupSequential(kMax = ${looks}, beta = 0.1,
    typeOfDesign = "asHSD", gammaA = -4, typeBetaSpending = "bsHSD", gammaB = -2))`;
  return looks > 10 ? rows : [...rows, versus(work, ours, 'rpact', timeInR('rpact', rpact))];
}

function countRow(): Row {
  const accrual = [{ duration: 15, rate: 1 }];
  const endpoint = { type: 'count', controlRate: 0.125, rateRatio: 0.7, dispersion: 2, accrual, followUp: 9 };
  const rpact = `getSampleSizeCounts(
    getDesignGroupSequential(informationRates = c(0.4, 0.7, 1), typeOfDesign = "asOF", beta = 0.1),
    lambda2 = 0.125, theta = 0.7, overdispersion = 2, accrualTime = 15, followUpTime = 9)`;
  const ours = timeDesign({ looks: [0.4, 0.7, 1], endpoint });
  return versus('Counts with varying exposure, 3 looks', ours, 'rpact', timeInR('rpact', rpact), 30);
}

export function run(): Row[] {
  const wangTsiatis = { looks: 5, efficacy: { family: 'wang-tsiatis', delta: 0.25 } };
  const futility = { family: 'pampallona-tsiatis', delta: 0.25, binding: true };
  const endpoint = {
    type: 'survival',
    hazardRatio: 0.6,
    method: 'lachin-foulkes',
    controlMedian: 6,
    accrual: [{ duration: 12, rate: 1 }],
    followUp: 6,
  };
  return [
    ...spendingRows(3, 40),
    ...spendingRows(5, 40),
    ...spendingRows(10, 25),
    ...spendingRows(20, 20),
    versus(
      'Wang-Tsiatis, 5 looks',
      timeDesign(wangTsiatis),
      'gsDesign',
      timeInR('gsDesign', 'gsDesign(k = 5, test.type = 1, sfu = "WT", sfupar = 0.25)'),
      20,
    ),
    // gsDesign has no Pampallona-Tsiatis family; its nearest work is a binding design with both bounds.
    versus(
      'Pampallona-Tsiatis, binding, 5 looks',
      timeDesign({ ...wangTsiatis, futility }),
      'gsDesign (binding spending)',
      timeInR('gsDesign', 'gsDesign(k = 5, test.type = 3)'),
      20,
    ),
    versus(
      'Survival with dates, 3 looks',
      timeDesign({ looks: 3, ...STANDARD_BOUNDS, endpoint }),
      'gsSurv',
      timeInR('gsDesign', 'gsSurv(k = 3)'),
      20,
    ),
    countRow(),
  ];
}
