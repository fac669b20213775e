// Figures computed with other software, for what the papers give no example of.
import type { ReferenceCase } from '../reference.ts';

const GS_DESIGN = 'Computed with gsDesign 3.11 (r = 60)';
const RPACT = 'Computed with rpact 3.3.4';
const BASE_R = 'Computed with R 4.2';

function peer(
  name: string,
  source: string,
  design: object,
  printed: Record<string, string>,
  within: number,
): ReferenceCase {
  const figures = Object.entries(printed).map(([path, values]) => [path, { printed: values, within }]);
  return {
    name,
    source,
    design,
    figures: Object.fromEntries(figures),
    note: 'The tolerance allows for that software’s grid.',
  };
}

function fixedSize(name: string, source: string, endpoint: object, size: string): ReferenceCase {
  return { name, source, design: { looks: 1, endpoint }, figures: { 'sampleSize.max': size } };
}

const EFFICACY = 'looks.*.efficacy.z';
const FUTILITY = 'looks.*.futility.z';
const standard = {
  looks: 3,
  efficacy: { family: 'hwang-shih-decani', gamma: -4 },
  futility: { family: 'hwang-shih-decani', gamma: -2 },
};
const unequal = (binding: boolean): object => ({
  looks: [0.3, 0.55, 0.8, 1],
  power: 0.85,
  futility: { family: 'kim-demets', rho: 1.5, binding },
});
const twoShapes = (binding: boolean): object => ({
  looks: [0.4, 0.7, 1],
  power: 0.8,
  efficacy: { family: 'wang-tsiatis', delta: 0.1 },
  futility: { family: 'pampallona-tsiatis', delta: 0.3, binding },
});
const sameRates = { type: 'binary', controlRate: 0.2, treatmentRate: 0.2 };
const lowerRate = { type: 'binary', controlRate: 0.3, treatmentRate: 0.2, allocationRatio: 2 };
const exponential = { type: 'survival', method: 'lachin-foulkes', controlMedian: 12 };

export const peerCases: ReferenceCase[] = [
  peer(
    'Hwang-Shih-DeCani spending',
    GS_DESIGN,
    standard,
    {
      [EFFICACY]: '3.01073949 2.54653056 1.99922635',
      [FUTILITY]: '-0.23872403 0.94106725 1.99922635',
      inflationFactor: '1.06988312',
    },
    1e-6,
  ),
  peer(
    'Unequal looks, binding',
    GS_DESIGN,
    unequal(true),
    {
      [EFFICACY]: '3.92857254 2.80783779 2.26971304 1.94437784',
      [FUTILITY]: '-0.25750263 0.66775929 1.40790449 1.94437784',
      inflationFactor: '1.08373803',
    },
    1e-6,
  ),
  peer(
    'Unequal looks, non-binding',
    GS_DESIGN,
    unequal(false),
    {
      [EFFICACY]: '3.92857254 2.80787685 2.27609808 2.02924462',
      [FUTILITY]: '-0.21756553 0.72183440 1.47325002 2.02924462',
      inflationFactor: '1.13499527',
    },
    1e-6,
  ),
  peer(
    'Pocock-type spending, two-sided',
    GS_DESIGN,
    { looks: 3, alpha: 0.05, sides: 2, efficacy: { family: 'lan-demets-pocock' } },
    { [EFFICACY]: '2.27942824 2.29491046 2.29593813', inflationFactor: '1.15422068' },
    1e-6,
  ),
  peer(
    'Custom spending',
    GS_DESIGN,
    { looks: 3, efficacy: { family: 'custom-spending', cumulative: [0.1, 0.4, 1] } },
    { [EFFICACY]: '2.80703377 2.38728081 2.04533081', inflationFactor: '1.03428716' },
    1e-6,
  ),
  peer(
    'Haybittle-Peto',
    RPACT,
    { looks: 4, efficacy: { family: 'haybittle-peto' } },
    { [EFFICACY]: '3 3 3 1.98275137' },
    1e-6,
  ),
  peer(
    'Wang-Tsiatis at unequal looks',
    RPACT,
    { looks: [0.2, 0.65, 1], efficacy: { family: 'wang-tsiatis', delta: 0.25 } },
    { [EFFICACY]: '3.08977446 2.30120833 2.06625671' },
    1e-6,
  ),
  peer(
    'Pampallona-Tsiatis, binding',
    RPACT,
    twoShapes(true),
    {
      [EFFICACY]: '2.79973559 2.23821498 1.94062229',
      [FUTILITY]: '0.60496230 1.36394262 1.94062229',
      inflationFactor: '1.17364868',
    },
    1e-6,
  ),
  peer(
    'Pampallona-Tsiatis, non-binding',
    RPACT,
    twoShapes(false),
    {
      [EFFICACY]: '2.93597819 2.34713249 2.03505814',
      [FUTILITY]: '0.66318634 1.44232643 2.03505814',
      inflationFactor: '1.24992785',
    },
    1e-6,
  ),
  peer(
    'DeMets-Ware',
    RPACT,
    {
      looks: 3,
      efficacy: { family: 'obrien-fleming' },
      futility: { family: 'fixed', values: [0, 0.5], binding: true },
    },
    { [EFFICACY]: '3.43269114 2.42727918 1.98186515', inflationFactor: '1.05817324' },
    1e-6,
  ),
  fixedSize(
    'Two-sample t test',
    `${BASE_R}, power.t.test`,
    { type: 'normal', difference: 0.5, sd: 1.2, test: 't' },
    '244.0278',
  ),
  fixedSize(
    'Two rates',
    `${BASE_R}, power.prop.test`,
    { type: 'binary', controlRate: 0.25, treatmentRate: 0.2 },
    '2927.4146',
  ),
  fixedSize('Difference in rates at 2:1', GS_DESIGN, lowerRate, '872.5328'),
  fixedSize('Odds ratio at 2:1', GS_DESIGN, { ...lowerRate, scale: 'odds-ratio' }, '888.2468'),
  fixedSize(
    'Non-inferiority of a difference',
    GS_DESIGN,
    { ...sameRates, nullEffect: 0.08, allocationRatio: 1.5 },
    '1063.0068',
  ),
  fixedSize(
    'Non-inferiority of a risk ratio',
    GS_DESIGN,
    { ...sameRates, scale: 'risk-ratio', nullEffect: 1.4 },
    '1505.5307',
  ),
  fixedSize(
    'Non-inferiority of an odds ratio',
    GS_DESIGN,
    { ...sameRates, scale: 'odds-ratio', nullEffect: 1.6 },
    '1210.0575',
  ),
  fixedSize(
    'Non-inferiority of a hazard ratio',
    GS_DESIGN,
    { ...exponential, hazardRatio: 1, nullEffect: 1.3, accrual: [{ duration: 24, rate: 1 }], followUp: 12 },
    '841.5194',
  ),
  fixedSize(
    'Solving for the accrual time',
    GS_DESIGN,
    { ...exponential, hazardRatio: 0.7, accrual: [{ rate: 20 }], followUp: 10 },
    '510.987',
  ),
  peer(
    't test with a margin at 2:1',
    RPACT,
    {
      looks: 2,
      power: 0.8,
      endpoint: { type: 'normal', difference: 0.3, nullEffect: -0.1, sd: 1.1, test: 't', allocationRatio: 2 },
    },
    { 'looks.*.sampleSize': '135.021818 270.043636', 'looks.*.efficacy.effect': '0.50605248 0.18081328' },
    1e-4,
  ),
  peer(
    'Freedman’s formula at 2:1',
    RPACT,
    {
      looks: 2,
      power: 0.8,
      endpoint: { type: 'survival', hazardRatio: 0.75, method: 'freedman', allocationRatio: 2 },
    },
    { 'looks.*.events': '196.952926 393.905852' },
    1e-4,
  ),
  peer(
    'A twelve-year trial',
    RPACT,
    {
      looks: 2,
      power: 0.8,
      endpoint: {
        type: 'survival',
        hazardRatio: 0.75,
        controlMedian: 60,
        accrual: [{ duration: 120, rate: 6 }],
      },
    },
    {
      'looks.*.events': '190.382413 380.764826',
      'looks.*.time': '91.603890 141.049569',
      'duration.expectedAlternative': '132.937195',
    },
    1e-4,
  ),
  peer(
    'Piecewise hazards and accrual, with dropout',
    GS_DESIGN,
    {
      ...standard,
      endpoint: {
        type: 'survival',
        method: 'lachin-foulkes',
        hazardRatio: 0.7,
        allocationRatio: 2,
        dropoutHazard: 0.01,
        followUp: 12,
        controlHazards: [
          { from: 0, rate: 0.1 },
          { from: 6, rate: 0.05 },
        ],
        accrual: [
          { duration: 2, rate: 1 },
          { duration: 4, rate: 2 },
          { duration: 12, rate: 4 },
        ],
      },
    },
    {
      'looks.*.events': '128.863558 257.727116 386.590674',
      'looks.*.time': '13.332865 19.163174 30',
      'looks.*.sampleSize': '445.608269 657.114697 657.114697',
      'looks.*.efficacy.effect': '0.569715 0.714271 0.805980',
    },
    1e-4,
  ),
];
