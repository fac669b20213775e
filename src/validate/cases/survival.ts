// Survival trials with dates, strata and changing hazards, as other software computes them.
import type { ReferenceCase } from '../reference.ts';
import { GS_DESIGN, peer } from './peer.ts';

const delayed = {
  type: 'survival',
  controlMedian: 12,
  hazardRatios: [
    { from: 0, ratio: 1 },
    { from: 4, ratio: 0.6 },
  ],
  dropoutHazard: 0.001,
  accrual: [{ duration: 12, rate: 40 }],
};

const atDates = {
  lookTimes: [20, 30, 42],
  endpoint: {
    type: 'survival',
    method: 'lachin-foulkes',
    hazardRatio: 0.72,
    controlMedian: 14,
    dropoutHazard: 0.002,
    allocationRatio: 2,
    accrual: [
      { duration: 3, rate: 10 },
      { duration: 3, rate: 20 },
      { duration: 18, rate: 35 },
    ],
  },
};

const strata = [
  { share: 0.3, controlMedian: 6 },
  { share: 0.7, controlMedian: 15 },
];

export const survivalCases: ReferenceCase[] = [
  peer(
    'Survival looks at calendar times',
    GS_DESIGN,
    atDates,
    { 'looks.*.events': '144.8837 304.8505 433.6546', 'looks.*.efficacy.z': '3.7057 2.4336 2.0008' },
    2e-4,
  ),
  peer(
    'Spending by the calendar',
    GS_DESIGN,
    { ...atDates, spendingTimes: 'calendar' },
    { 'looks.*.events': '145.4735 306.0917 435.4202', 'looks.*.efficacy.z': '3.0454 2.4409 2.0094' },
    2e-4,
  ),
  peer(
    'Two strata by Lachin and Foulkes',
    GS_DESIGN,
    {
      looks: 2,
      endpoint: {
        type: 'survival',
        method: 'lachin-foulkes',
        hazardRatio: 0.7,
        dropoutHazard: 0.001,
        strata,
        accrual: [{ duration: 20, rate: 1 }],
        followUp: 12,
      },
    },
    { 'events.max': '330.8899', 'sampleSize.max': '512.5441', 'looks.*.time': '18.1652 32' },
    2e-4,
  ),
  {
    name: 'Events by Hsieh and Freedman at 2:1',
    source: 'Computed with rpact 4.4.0',
    design: {
      looks: 1,
      endpoint: { type: 'survival', method: 'hsieh-freedman', hazardRatio: 0.7, allocationRatio: 2 },
    },
    figures: { 'events.max': '379.5807' },
  },
  {
    name: 'Events and average hazard ratios for a delayed effect',
    source: 'Computed with gsDesign2 1.1.8',
    design: { lookTimes: [18, 27, 36], maxSampleSize: 480, endpoint: delayed },
    figures: {
      'looks.*.events': '211.058030 298.276286 354.895508',
      'looks.*.averageHazardRatio': '0.76214545 0.71065796 0.69172442',
    },
  },
  {
    name: 'The mean of z for restricted mean survival',
    source: 'Computed with lrstat 0.2.15',
    design: {
      lookTimes: [26],
      maxSampleSize: 480,
      endpoint: { ...delayed, treatmentDropoutHazard: 0.002, test: { name: 'rmst', time: 20 } },
    },
    figures: { drift: '2.16743' },
  },
];
