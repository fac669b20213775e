// Published crossing probabilities.
import { equalLooks, type Figures, type ReferenceCase, SOURCES } from '../reference.ts';

const Z_975 = 1.959963984540054;

function crossing(
  name: string,
  source: string,
  body: object,
  figures: ReferenceCase['figures'],
): ReferenceCase {
  return { name, source, request: { path: '/probabilities', body }, figures };
}

function repeated(z: number, looks: number): object {
  return { information: equalLooks(looks), efficacy: equalLooks(looks).map(() => z), theta: [0] };
}

function mirrored(efficacy: number[], theta: number[]): object {
  const sampleSize = [100, 200, 300];
  return { information: sampleSize, sampleSize, efficacy, futility: efficacy.map((z) => -z), theta };
}

const ROBERTSON_REPEATED = { 1: '0.050', 2: '0.080', 3: '0.101', 5: '0.130', 10: '0.172' };

/** The two-sided error of two equal looks with one bound. */
const BRANNATH_TWO_LOOKS = {
  0.4: '0.87',
  0.8: '0.598',
  1.2: '0.3470',
  1.6: '0.174531',
  2: '0.0759732',
  2.4: '0.0285025575',
};

/** Half of the source's other row, which is twice the one-sided error. */
const BRANNATH_ONE_SIDED: Record<string, Figures> = {
  0.4: { printed: '0.46', within: 0.0025 },
  0.8: { printed: '0.301', within: 0.00025 },
  1.2: { printed: '0.1736', within: 0.000025 },
  1.6: { printed: '0.0872665', within: 2.5e-7 },
  2: { printed: '0.0379866', within: 2.5e-8 },
  2.4: { printed: '0.01425127875', within: 2.5e-11 },
};

export const probabilityCases: ReferenceCase[] = [
  ...Object.entries(ROBERTSON_REPEATED).map(([looks, error]) =>
    crossing(`${looks} tests at a nominal 0.05`, SOURCES.robertson, repeated(1.644854, Number(looks)), {
      'scenarios.0.reject': error,
    }),
  ),
  {
    ...crossing(
      'Three stages with given bounds',
      SOURCES.robertson,
      {
        information: [10, 20, 30],
        sampleSize: [20, 40, 60],
        efficacy: [2.5, 2, 1.5],
        futility: [0, 0.75, 1.5],
        theta: [0, 0.5],
      },
      {
        'scenarios.*.efficacy.*': '0.006 0.019 0.038 0.179 0.420 0.253',
        'scenarios.*.futility.*': '0.500 0.299 0.137 0.057 0.042 0.049',
        'scenarios.1.reject': '0.852',
        'scenarios.0.expectedSampleSize': '33.4',
      },
    ),
    note: 'The source’s type I error of 0.063 is the sum of its rounded stages, and is left out; it is 0.0639.',
  },
  {
    ...crossing('Five tests at a nominal 0.025', SOURCES.gsDesignManual, repeated(Z_975, 5), {
      'scenarios.0.efficacy.*': {
        printed: '0.025000000 0.016558911 0.012070163 0.009460567 0.007769166',
        within: 1e-8,
      },
      'scenarios.0.reject': '0.071',
    }),
    note: 'The source prints nine decimals from a grid that is good to about eight.',
  },
  crossing('Five tests at Bonferroni levels', SOURCES.gsDesignManual, repeated(2.5758293035489, 5), {
    'scenarios.0.efficacy.*': '0.005 0.004 0.003 0.002 0.002',
    'scenarios.0.reject': '0.016',
  }),
  crossing(
    'Three tests with no lower bound',
    SOURCES.gsDesignManual,
    { ...repeated(Z_975, 3), sampleSize: [100, 200, 300] },
    {
      'scenarios.0.reject': '0.054',
      'scenarios.0.expectedSampleSize': '293',
    },
  ),
  crossing('Three tests with a lower bound', SOURCES.gsDesignManual, mirrored([Z_975, Z_975, Z_975], [0]), {
    'scenarios.0.efficacy.*': '0.025 0.0166 0.0121',
    'scenarios.0.futility.*': '0.025 0.0166 0.0121',
    'scenarios.0.reject': '0.0536',
    'scenarios.0.expectedSampleSize': '286.7',
  }),
  crossing(
    'Expected sample size',
    SOURCES.gsDesignManual,
    mirrored([3.394757, 2.400456, 1.959964], [0, 0.3]),
    {
      'scenarios.*.efficacy.*': '0.0003 0.0080 0.0195 0.3465 0.6209 0.0320',
      'scenarios.*.futility.*': '0.0003 0.0080 0.0195 0.0000 0.0000 0.0000',
      'scenarios.*.reject': '0.0279 0.9994',
      'scenarios.*.expectedSampleSize': '298.3 168.6',
    },
  ),
  ...Object.entries(BRANNATH_TWO_LOOKS).map(([z, error]) =>
    crossing(
      `Two two-sided tests at z = ${z}`,
      SOURCES.brannath,
      { ...repeated(Number(z), 2), sides: 2 },
      {
        'scenarios.0.reject': error,
      },
    ),
  ),
  ...Object.entries(BRANNATH_ONE_SIDED).map(([z, error]) =>
    crossing(`Two one-sided tests at z = ${z}`, SOURCES.brannath, repeated(Number(z), 2), {
      'scenarios.0.reject': error,
    }),
  ),
];
