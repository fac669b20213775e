// How the cost of subject rows grows with their number, in each format and with each adjusted model.
import type { RowQuery } from '../schemas/analysis/row-query.ts';
import { DesignRequest } from '../schemas/design/design-request.ts';
import { analyseRows } from '../src/data/analyse-rows.ts';
import { planDesign } from '../src/design/planning/design.ts';
import { normaliseDesign } from '../src/design/planning/normalise.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { milliseconds, type Row, timeCall } from './measure.ts';
import { WRITERS } from './trial-files.ts';
import { trialRows } from './trial-rows.ts';

const SURVIVAL = { type: 'survival', hazardRatio: 0.95 };
const RATES = { type: 'binary', controlRate: 0.4, treatmentRate: 0.42 };
const MEANS = { type: 'normal', difference: 0.2, sd: 4 };
const COVARIATES = ['age', 'grade'];

export function run(): Row[] {
  const trials = [10_000, 100_000].map((count) => trialRows(count, 20_210_101, 1));
  const growth = (work: string, files: Buffer[], endpoint: object, model: RowQuery = {}): Row => {
    const [small, large] = files.map((bytes, i) => {
      const size = { [endpoint === SURVIVAL ? 'maxEvents' : 'maxSampleSize']: trials[i].length };
      const design = planDesign(
        normaliseDesign(validatorFor(DesignRequest)({ looks: 1, ...size, endpoint })),
      );
      const query = { control: 'placebo', cutoffs: ['2023-12-31'], strata: ['region'], ...model };
      return timeCall(() => analyseRows(design, bytes, query));
    });
    const against = `10,000 rows ${milliseconds(small)}`;
    return {
      work: `100,000 rows, ${work}`,
      ours: milliseconds(large),
      against,
      ratio: large / small,
      atMost: 15,
    };
  };
  const { 'SAS transport 8': _, ...writers } = WRITERS;
  const csv = trials.map(WRITERS.CSV);
  return [
    ...Object.entries(writers).map(([format, write]) =>
      growth(`${format}, log-rank test`, trials.map(write), SURVIVAL),
    ),
    growth('Cochran-Mantel-Haenszel test', csv, RATES, { responseColumn: 'responded' }),
    growth('logistic regression', csv, RATES, { responseColumn: 'responded', covariates: COVARIATES }),
    growth('analysis of covariance', csv, MEANS, { responseColumn: 'score', covariates: COVARIATES }),
  ];
}
