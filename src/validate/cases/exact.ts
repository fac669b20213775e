// Exact designs, which are posted to their own route.
import type { ReferenceCase } from '../reference.ts';

const endpoint = { type: 'binary', arms: 1, controlRate: 0.2, treatmentRate: 0.4 };
const SIMON = 'Simon (1989), Controlled Clinical Trials 10, 1, Table 1';

const simon = (search: string): ReferenceCase['request'] => ({
  path: '/designs/exact',
  body: { alpha: 0.05, power: 0.8, search, endpoint },
});

export const exactCases: ReferenceCase[] = [
  {
    name: 'Simon’s optimal design for 0.2 against 0.4',
    source: SIMON,
    request: simon('optimal'),
    figures: {
      'looks.*.sampleSize': '13 43',
      'looks.*.futility.count': '3 12',
      'sampleSize.expectedNull': '20.6',
    },
  },
  {
    name: 'Simon’s minimax design for 0.2 against 0.4',
    source: SIMON,
    request: simon('minimax'),
    figures: {
      'looks.*.sampleSize': '18 33',
      'looks.*.futility.count': '4 10',
      'sampleSize.expectedNull': '22.3',
    },
  },
  {
    name: 'Admissible two-stage designs for 0.1 against 0.3',
    source: 'lrstat 0.2.15, simon2stage',
    request: {
      path: '/designs/exact',
      body: {
        alpha: 0.05,
        power: 0.85,
        search: 'optimal',
        endpoint: { ...endpoint, controlRate: 0.1, treatmentRate: 0.3 },
      },
    },
    figures: {
      'admissible.*.expectedNull': '20.39584 18.67983 18.26343',
      'admissible.*.attainedAlpha': '0.04441784 0.04976468 0.04223480',
      'admissible.*.power': '0.8505471 0.8583595 0.8510237',
    },
  },
];
