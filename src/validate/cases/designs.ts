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

/** z(0.975) + z(power): the effect whose fixed design has information 1, so that sizes are shares of it. */
const UNIT_EFFECT: Record<number, number> = { 0.5: 1.959963985, 0.8: 2.801585218, 0.9: 3.24151555 };

function asShares(looks: number, power: number, bounds: object): object {
  return { alpha: 0.05, sides: 2, power, looks, ...bounds, endpoint: { theta: UNIT_EFFECT[power] } };
}

function wangTsiatis(
  looks: number,
  power: number,
  delta: number,
  inflation: string,
  expected: string,
): ReferenceCase {
  return {
    name: `Wang-Tsiatis, Δ = ${delta}, ${looks} looks, power ${power}`,
    source: SOURCES.brannath,
    design: asShares(looks, power, { efficacy: { family: 'wang-tsiatis', delta } }),
    figures: { inflationFactor: inflation, 'information.expectedAlternative': expected },
  };
}

function expectedShare(name: string, bounds: object, figures: ReferenceCase['figures']): ReferenceCase {
  return {
    name: `${name}: expected size as a share of the fixed size`,
    source: SOURCES.brannath,
    design: asShares(4, 0.8, bounds),
    figures,
  };
}

const innerWedge = {
  efficacy: { family: 'obrien-fleming' },
  futility: { family: 'pampallona-tsiatis', delta: 0, binding: true },
};

const FROM_ROUNDED = 'The source multiplies rounded figures for its maximum size.';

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
      'sampleSize.max': { printed: '32.2', within: 0.1 },
      'looks.*.efficacy.stopAlternative': '0.004 0.191 0.357 ?',
    },
    note: FROM_ROUNDED,
  },
  {
    name: 'Pocock, two-sided',
    source: SOURCES.brannath,
    design: { ...oneMean, efficacy: { family: 'pocock' } },
    figures: {
      inflationFactor: '1.202',
      'sampleSize.max': { printed: '37.7', within: 0.1 },
      'looks.0.sampleSize': '9.4',
      'sampleSize.expectedAlternative': '25.3',
      'looks.*.efficacy.stopAlternative': '0.205 0.252 ? ?',
    },
    note: `The source’s 34.0% for stage 3 is about that of stages 3 and 4 together, and is left out. ${FROM_ROUNDED}`,
  },
  expectedShare(
    'O’Brien-Fleming',
    { efficacy: { family: 'obrien-fleming' } },
    { 'information.expectedAlternative': '0.831' },
  ),
  expectedShare('Pocock', { efficacy: { family: 'pocock' } }, { 'information.expectedAlternative': '0.805' }),
  {
    ...expectedShare('Pampallona-Tsiatis', innerWedge, {
      'information.expectedNull': '0.722',
      'information.expectedAlternative': '0.802',
    }),
    note: 'The source goes on to multiply these by the maximum size, but they are shares of the fixed size.',
  },
  wangTsiatis(2, 0.5, 0.18, '1.03', '0.96'),
  wangTsiatis(2, 0.8, 0.42, '1.08', '0.85'),
  wangTsiatis(2, 0.9, 0.49, '1.10', '0.78'),
  wangTsiatis(5, 0.5, 0.08, '1.04', '0.93'),
  wangTsiatis(5, 0.8, 0.35, '1.11', '0.78'),
  wangTsiatis(5, 0.9, 0.44, '1.16', '0.68'),
  {
    name: 'Pampallona-Tsiatis with an inner wedge',
    source: SOURCES.brannath,
    design: { ...oneMean, ...innerWedge },
    figures: {
      'looks.*.efficacy.z': '3.9055 2.762 2.255 1.953',
      'looks.*.futility.z': 'none 0.678 1.404 1.953',
      inflationFactor: '1.107',
      drift: { printed: '2.94735', within: 5e-5 },
      'sampleSize.max': { printed: '34.8', within: 0.1 },
      'looks.0.sampleSize': '8.7',
    },
    note: `The drift is (c⁰ + c¹) / 2, from the source’s 1.9892 and 3.9055. ${FROM_ROUNDED}`,
  },
  {
    name: 'Pocock, one-sided',
    source: SOURCES.gsDesignManual,
    design: {
      looks: 5,
      efficacy: { family: 'pocock' },
      endpoint: { type: 'normal', arms: 1, difference: UNIT_EFFECT[0.9], sd: Math.sqrt(500) },
    },
    figures: {
      'looks.*.efficacy.z': '2.4132 2.4132 2.4132 2.4132 2.4132',
      'looks.0.efficacy.p': '0.0079',
      'looks.*.sampleSize': { printed: '120.5 241.5 361.5 482.5 603.5', within: 0.5 },
      'rounded.looks.4.sampleSize': '604',
      'looks.*.efficacy.stopNull': {
        printed: '0.007906997 0.005855842 0.004509295 0.003655118 0.003072747',
        within: 1e-6,
      },
      'looks.*.efficacy.spent': '0.0079 0.0138 0.0183 0.0219 0.0250',
      'looks.*.efficacy.stopAlternative': {
        printed: '0.20587421 0.26025148 0.20860438 0.14019500 0.08507493',
        within: 1e-6,
      },
    },
    note: 'The source prints eight decimals from a search that stops at 1e-6. It rounds every size up, to 121, 242, 362, 483 and 604, so each lies within the unit below.',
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
    note: 'The source multiplies the shape, up to 2.5, by a constant that it gives as 1.081; it is 1.0805. Its 52 and 78 are multiples of the rounded first stage.',
  },
  {
    name: 'A constant bound, with futility at zero',
    source: SOURCES.robertson,
    design: {
      ...twoMeans,
      efficacy: { family: 'pocock' },
      futility: { family: 'fixed', values: [0, 0], binding: true },
    },
    figures: {
      'looks.*.efficacy.z': '1.98 1.98 1.98',
      'looks.*.futility.z': '0 0 1.98',
      'rounded.looks.*.control': '28 56 84',
    },
  },
  {
    name: 'The fixed design',
    source: SOURCES.robertson,
    design: { ...twoMeans, looks: 1 },
    figures: { 'looks.0.efficacy.z': '1.64', 'rounded.looks.0.control': '69' },
  },
  underNull(2, '53'),
  underNull(5, '57'),
];
