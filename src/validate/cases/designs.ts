// Published designs.
import { type ReferenceCase, SOURCES } from '../reference.ts';

const oneMean = {
  alpha: 0.05,
  sides: 2,
  power: 0.8,
  looks: 4,
  endpoint: { type: 'normal', arms: 1, difference: 0.5, sd: 1 },
};

const twoMeans = { looks: 3, alpha: 0.05, endpoint: { type: 'normal', difference: 0.5, sd: 1 } };

function wangTsiatis(looks: number, power: number, delta: number, inflation: string): ReferenceCase {
  return {
    name: `Wang-Tsiatis, Δ = ${delta}, ${looks} looks, power ${power}`,
    source: SOURCES.brannath,
    design: { alpha: 0.05, sides: 2, power, looks, efficacy: { family: 'wang-tsiatis', delta } },
    figures: { inflationFactor: inflation },
  };
}

function underNull(looks: number, information: string): ReferenceCase {
  const linear = { family: 'kim-demets', rho: 1 };
  const futility = { ...linear, under: 'null', binding: true };
  return {
    name: `Futility spent under the null, ${looks} looks`,
    source: `${SOURCES.kelly}, section 4`,
    design: { looks, power: 0.8, efficacy: linear, futility, endpoint: { theta: 0.4 } },
    figures: { 'information.max': information },
  };
}

export const designCases: ReferenceCase[] = [
  {
    name: 'O’Brien-Fleming, two-sided',
    source: SOURCES.brannath,
    design: { ...oneMean, efficacy: { family: 'obrien-fleming' } },
    figures: {
      inflationFactor: '1.024',
      'sampleSize.fixed': '31.4',
      'sampleSize.expectedAlternative': '26.1',
      'looks.*.efficacy.stopAlternative': '0.004 0.191 0.357 ?',
    },
  },
  {
    name: 'Pocock, two-sided',
    source: SOURCES.brannath,
    design: { ...oneMean, efficacy: { family: 'pocock' } },
    figures: {
      inflationFactor: '1.202',
      'sampleSize.expectedAlternative': '25.3',
      'looks.*.efficacy.stopAlternative': '0.205 0.252 ? ?',
    },
    note: 'The source’s 34.0% for stage 3 is about that of stages 3 and 4 together, and is left out.',
  },
  wangTsiatis(2, 0.5, 0.18, '1.03'),
  wangTsiatis(2, 0.8, 0.42, '1.08'),
  wangTsiatis(2, 0.9, 0.49, '1.10'),
  wangTsiatis(5, 0.5, 0.08, '1.04'),
  wangTsiatis(5, 0.8, 0.35, '1.11'),
  wangTsiatis(5, 0.9, 0.44, '1.16'),
  {
    name: 'Pampallona-Tsiatis with an inner wedge',
    source: SOURCES.brannath,
    design: {
      ...oneMean,
      efficacy: { family: 'obrien-fleming' },
      futility: { family: 'pampallona-tsiatis', delta: 0, binding: true },
    },
    figures: {
      'looks.*.efficacy.z': '3.9055 2.762 2.255 1.953',
      'looks.*.futility.z': 'none 0.678 1.404 1.953',
      inflationFactor: '1.107',
    },
  },
  {
    name: 'Pocock, one-sided',
    source: SOURCES.gsDesignManual,
    design: { looks: 5, efficacy: { family: 'pocock' } },
    figures: {
      'looks.*.efficacy.z': '2.4132 2.4132 2.4132 2.4132 2.4132',
      'looks.0.efficacy.p': '0.0079',
      'looks.*.efficacy.spent': '0.0079 0.0138 0.0183 0.0219 0.0250',
      'looks.*.efficacy.stopAlternative': {
        printed: '0.20587421 0.26025148 0.20860438 0.14019500 0.08507493',
        within: 1e-6,
      },
    },
    note: 'The source prints eight decimals from a search that stops at 1e-6.',
  },
  {
    name: 'A shape scaled to α',
    source: SOURCES.robertson,
    design: {
      ...twoMeans,
      efficacy: { family: 'shape', z: [2.5, 2, 1.5] },
      futility: { family: 'shape', z: [0, 0.75, 1.5], binding: true },
    },
    figures: {
      'looks.*.efficacy.z': { printed: '2.703 2.162 1.622', within: 0.0025 },
      'looks.*.futility.z': { printed: '0 0.811 1.622', within: 0.0025 },
      'rounded.looks.0.control': '26',
    },
    note: 'The source multiplies the shape, up to 2.5, by a constant that it gives as 1.081; it is 1.0805.',
  },
  underNull(2, '53'),
  underNull(5, '57'),
];
