import type { ReferenceCase } from '../reference.ts';
import { BASE_R, GS_DESIGN, peer, RPACT, standard } from './peer.ts';

function fixedSize(name: string, source: string, endpoint: object, size: string): ReferenceCase {
  return { name, source, design: { looks: 1, endpoint }, figures: { 'sampleSize.max': size } };
}

const sameRates = { type: 'binary', controlRate: 0.2, treatmentRate: 0.2 };
const lowerRate = { type: 'binary', controlRate: 0.3, treatmentRate: 0.2, allocationRatio: 2 };
const exponential = { type: 'survival', method: 'lachin-foulkes', controlMedian: 12 };

export const peerEndpointCases: ReferenceCase[] = [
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
