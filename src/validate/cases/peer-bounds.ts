import type { ReferenceCase } from '../reference.ts';
import { GS_DESIGN, peer, RPACT, standard } from './peer.ts';

const EFFICACY = 'looks.*.efficacy.z';
const FUTILITY = 'looks.*.futility.z';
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

export const peerBoundCases: ReferenceCase[] = [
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
    RPACT,
    unequal(true),
    {
      [EFFICACY]: '3.92857254 2.80783871 2.26971304 1.94437684',
      [FUTILITY]: '-0.25750317 0.66775856 1.40790357 1.94437684',
      inflationFactor: '1.08373735',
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
];
