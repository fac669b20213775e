// Jennison's three error-spending trials: their designs, and their bounds at the information observed.
import { type ReferenceCase, SOURCES } from '../reference.ts';

function rhoFamily(rho: number, binding: boolean, rest: object): object {
  const spending = { family: 'kim-demets', rho };
  return { looks: 5, efficacy: spending, futility: { ...spending, binding }, ...rest };
}

function boundaries(measure: string, sizes: number[], final: boolean): ReferenceCase['request'] {
  return {
    path: '/designs/{id}/boundaries',
    body: { looks: sizes.map((size) => ({ [measure]: size })), final },
  };
}

const means = { endpoint: { type: 'normal', difference: 0.4, sd: 0.8 } };
const rates = { endpoint: { type: 'binary', controlRate: 0.25, treatmentRate: 0.2, test: 'wald' } };
const deaths = { power: 0.8, endpoint: { type: 'survival', hazardRatio: Math.exp(-0.5) } };
const oropharynx = boundaries('information', [5.43, 12.58, 21.11, 30.55, 33.28], true);
const ROUNDED_INPUT =
  'The source prints its information rounded, so a bound may differ by one in the last digit.';

export const normalTrial = rhoFamily(2, false, means);
export const binaryTrial = rhoFamily(3, true, rates);

export const monitoringCases: ReferenceCase[] = [
  {
    name: 'Normal response: design',
    source: `${SOURCES.jennison}, 1.6(a)`,
    design: normalTrial,
    figures: { inflationFactor: '1.133', 'information.fixed': '65.7', 'information.max': '74.39' },
  },
  {
    name: 'Normal response: bounds, non-binding',
    source: `${SOURCES.jennison}, 1.6(a)`,
    design: normalTrial,
    request: boundaries('sampleSize', [40, 80, 120, 164, 190], true),
    figures: {
      'looks.*.efficacy.z': '3.061 2.681 2.436 2.213 2.135',
      'looks.*.futility.z': '-1.038 0.072 0.887 1.653 2.135',
      attainedAlpha: '0.023',
      attainedPower: '0.898',
    },
  },
  {
    name: 'Normal response: bounds, binding',
    source: `${SOURCES.jennison}, 1.6(a)`,
    design: rhoFamily(2, true, { ...means, maxInformation: 74.39 }),
    request: boundaries('sampleSize', [40, 80, 120, 164, 190], true),
    figures: {
      'looks.*.efficacy.z': '3.061 2.681 2.436 2.203 2.044',
      'looks.*.futility.z': '-1.038 0.072 0.887 1.653 2.044',
      attainedPower: '0.905',
    },
  },
  {
    name: 'Binary response: design',
    source: `${SOURCES.jennison}, 1.6(b)`,
    design: binaryTrial,
    figures: { inflationFactor: '1.049', 'rounded.looks.4.control': '1533' },
  },
  {
    name: 'Binary response: bounds',
    source: `${SOURCES.jennison}, 1.6(b)`,
    design: binaryTrial,
    request: boundaries('information', [864, 1662, 2532, 3345], false),
    figures: { 'looks.*.efficacy.z': '3.56 3.03 2.65 2.37', 'looks.*.futility.z': '-1.70 -0.54 0.39 1.12' },
  },
  {
    name: 'Survival: design',
    source: `${SOURCES.jennison}, 1.6(c)`,
    design: rhoFamily(2, true, deaths),
    figures: {
      inflationFactor: '1.098',
      'events.max': '138',
      'looks.*.information': '6.90 13.79 20.69 27.58 34.48',
      'looks.*.efficacy.z': '3.09 2.71 2.47 2.28 2.06',
      'looks.*.futility.z': '-1.10 -0.05 0.72 1.39 2.06',
    },
  },
  {
    name: 'Survival: bounds, non-binding',
    source: `${SOURCES.jennison}, 1.6(c)`,
    design: rhoFamily(2, false, deaths),
    request: oropharynx,
    figures: {
      'looks.*.efficacy.z': '3.25 2.78 2.46 2.20 2.09',
      'looks.*.futility.z': '-1.44 -0.23 0.75 1.64 2.09',
    },
  },
  {
    name: 'Survival: bounds, binding',
    source: `${SOURCES.jennison}, 1.6(c)`,
    design: rhoFamily(2, true, deaths),
    request: oropharynx,
    figures: {
      'looks.*.efficacy.z': '3.23 2.76 2.44 2.16 ?',
      'looks.*.futility.z': { printed: '-1.41 -0.21 0.78 1.68 ?', within: 0.01 },
    },
    note: `${ROUNDED_INPUT} Its last bound, 2.14, does not spend all the remaining α and is left out.`,
  },
];
