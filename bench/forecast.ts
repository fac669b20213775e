// A forecast from blinded rows, beside the log-rank analysis of the same file.
import { DesignRequest } from '../schemas/design/design-request.ts';
import { kindNamed, normalise, perform, plan } from '../src/kinds/dispatch.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { milliseconds, type Row, timeCall } from './measure.ts';
import { asCsv, trialRows } from './trial-rows.ts';

const kind = kindNamed('group-sequential');
const endpoint = {
  type: 'survival',
  hazardRatio: 0.9,
  controlMedian: 12,
  accrual: [{ duration: 12, rate: 400 }],
  followUp: 24,
};
const spec = normalise(kind, validatorFor(DesignRequest)({ looks: 3, endpoint }));
const design = plan(kind, { id: '', engine: '', methodRevision: 0 }, spec);
const bytes = Buffer.from(asCsv(trialRows(5000, 1)));

function forecastRow(work: string, cutoff: string, subjects: number): Row {
  const analysis = timeCall(() =>
    perform('rows', design, { bytes, query: { control: 'placebo', cutoffs: [cutoff] } }),
  );
  const forecast = timeCall(() => perform('forecastRows', design, { bytes, query: { cutoff, subjects } }));
  return {
    work,
    ours: milliseconds(forecast),
    against: `log-rank ${milliseconds(analysis)}`,
    ratio: forecast / analysis,
    atMost: 10,
  };
}

export function run(): Row[] {
  return [
    forecastRow('Forecast of 5,000 rows, accrual complete', '2022-01-01', 5000),
    forecastRow('The same with accrual open', '2022-01-01', 6000),
  ];
}
