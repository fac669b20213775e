// Counts, one arm, equivalence, harm, further families and assurance, against gsDesign, rpact, lrstat and R.
import type { ReferenceCase } from '../reference.ts';
import { peer } from './peer.ts';

const GS_DESIGN_3_9 = 'Computed with gsDesign 3.9 (r = 80)';
const RPACT_4 = 'Computed with rpact 4.4';
const LRSTAT = 'Computed with lrstat 0.2.15';

const fourLooks = [0.2, 0.45, 0.7, 1];
const threeLooks = [0.4, 0.7, 1];
const spendsBeta = { family: 'hwang-shih-decani', gamma: -2 };
const rareEvents = { type: 'count', controlRate: 0.125, rateRatio: 0.7, dispersion: 2 };

function family(name: string, efficacy: object, z: string): ReferenceCase {
  return peer(name, GS_DESIGN_3_9, { looks: fourLooks, efficacy }, { 'looks.*.efficacy.z': z }, 1e-6);
}

function assurance(name: string, prior: object, printed: string): ReferenceCase {
  const design = { looks: fourLooks, futility: spendsBeta, endpoint: { theta: 0.25 } };
  return {
    ...peer(name, `${GS_DESIGN_3_9}, gsPOS`, design, { assurance: printed }, 1e-6),
    request: { path: '/designs/{id}/assurance', body: { prior } },
  };
}

const points = [
  { time: 0.25, share: 0.05 },
  { time: 0.6, share: 0.3 },
];

export const peerCatalogueCases: ReferenceCase[] = [
  family(
    'Exponential spending',
    { family: 'exponential', nu: 0.75 },
    '4.4448659 3.0327490 2.4263336 2.0085713',
  ),
  family(
    'Xi and Gallo, method 1',
    { family: 'xi-gallo', method: 1, gamma: 0.7 },
    '5.9482584 3.7507025 2.8089570 1.9662291',
  ),
  family(
    'Xi and Gallo, method 2',
    { family: 'xi-gallo', method: 2, gamma: 0.3 },
    '3.9095102 2.6895493 2.2841330 2.0757037',
  ),
  family(
    'Xi and Gallo, method 3',
    { family: 'xi-gallo', method: 3, gamma: 0.05 },
    '2.7595554 2.3507597 2.2854629 2.2439567',
  ),
  family(
    'Logistic spending through two points',
    { family: 'two-point', points },
    '3.1378274 2.7190685 2.3658200 2.0539768',
  ),
  {
    name: 'One’s own interim bounds',
    source: 'Computed with mvtnorm in R 4.5 (Miwa’s method)',
    design: { looks: 3, efficacy: { family: 'fixed', values: [3.5, 2.8] } },
    figures: { 'looks.*.efficacy.z': '3.5 2.8 1.969453' },
  },
  peer(
    'A harm bound beside futility',
    `${GS_DESIGN_3_9}, as the mirror image of a one-sided design`,
    { looks: 4, futility: spendsBeta, harm: { family: 'lan-demets-pocock', alpha: 0.1 } },
    { 'looks.*.harm.z': '-1.802449 -1.745658 -1.700044 -1.665122' },
    1e-5,
  ),
  peer(
    'A chosen total for futility under the null',
    GS_DESIGN_3_9,
    { looks: fourLooks, futility: { family: 'hwang-shih-decani', gamma: 1, under: 'null', total: 0.5 } },
    { 'looks.*.futility.z': '-1.0652480 -0.7123777 -0.4882809 ?', inflationFactor: '1.0253549' },
    1e-6,
  ),
  peer(
    'Futility on predictive power',
    RPACT_4,
    { looks: [0.4, 1], futility: { family: 'fixed', scale: 'predictive-power', values: [0.2] } },
    { 'looks.*.futility.z': '0.5891304 ?' },
    1e-6,
  ),
  assurance('Assurance under a normal prior', { mean: 0.2, sd: 0.1 }, '0.6493646'),
  assurance(
    'Assurance under a discrete prior',
    { effects: [0, 0.15, 0.25, 0.4], weights: [2, 3, 4, 1] },
    '0.6122624',
  ),
  peer(
    'Counts over a fixed exposure, with a margin at 2:1',
    RPACT_4,
    { looks: threeLooks, endpoint: { ...rareEvents, exposure: 2, allocationRatio: 2, nullEffect: 1.1 } },
    { 'information.max': '52.16409', 'rounded.looks.*.sampleSize': '? ? 1544' },
    1e-4,
  ),
  peer(
    'Counts to the end of the study, with dropout',
    LRSTAT,
    {
      looks: threeLooks,
      endpoint: {
        ...rareEvents,
        accrual: [{ rate: 60 }],
        followUp: 9,
        dropoutHazard: 0.02,
        allocationRatio: 2,
      },
    },
    { 'looks.*.sampleSize': '647.431 974.116 1048.720', 'looks.*.time': '10.791 16.235 26.479' },
    0.01,
  ),
  peer(
    'Counts in one arm',
    LRSTAT,
    {
      looks: threeLooks,
      endpoint: { ...rareEvents, arms: 1, accrual: [{ duration: 15, rate: 1 }], followUp: 9 },
    },
    { 'looks.*.sampleSize': '156.681 228.790 228.790', 'looks.*.time': '10.272 15.067 24' },
    0.01,
  ),
  peer(
    'One rate',
    RPACT_4,
    { looks: threeLooks, endpoint: { type: 'binary', arms: 1, controlRate: 0.3, treatmentRate: 0.18 } },
    { 'looks.*.sampleSize': '54.47264 95.32712 136.18160' },
    1e-4,
  ),
  {
    name: 'The one-sample log-rank test',
    source: 'Computed with survdiff in R 4.5, whose chi-squared is z²',
    design: { looks: 3, endpoint: { type: 'survival', arms: 1, hazardRatio: 0.7 } },
    request: {
      path: '/designs/{id}/analyses',
      body: { looks: [{ events: 6, expectedEvents: 12.563292648 }] },
    },
    figures: { 'looks.*.z': '1.851697' },
  },
  {
    name: 'A ratio of means',
    source: 'Computed with R 4.5, power.t.test on the log scale',
    design: { looks: 1, endpoint: { type: 'normal', scale: 'ratio', ratio: 1.25, cv: 0.4, test: 't' } },
    figures: { 'sampleSize.max': '127.2312' },
  },
  peer(
    'A fixed size made sequential',
    GS_DESIGN_3_9,
    { looks: 4, endpoint: { type: 'canonical', fixedSampleSize: 420 } },
    { 'sampleSize.max': '427.6776' },
    1e-3,
  ),
  peer(
    'Equivalence, where the first two looks cannot show it alone',
    LRSTAT,
    {
      looks: [0.1, 0.25, 0.6, 1],
      alpha: 0.05,
      efficacy: { family: 'lan-demets-pocock' },
      maxInformation: 8,
      endpoint: { type: 'canonical', theta: 0.2, equivalence: { lower: -1.3, upper: 1.3 } },
    },
    { power: '0.883673', 'information.expectedAlternative': '6.118223' },
    1e-5,
  ),
];
