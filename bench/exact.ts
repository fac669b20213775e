// Simon's search on one thread, beside lrstat.
import { ExactRequest } from '../schemas/exact/request.ts';
import { planExact } from '../src/exact/design.ts';
import { normaliseExact } from '../src/exact/normalise.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { type Row, timeCall, timeInR, versus } from './measure.ts';

const readRequest = validatorFor(ExactRequest);

function simonRow(
  controlRate: number,
  treatmentRate: number,
  power: number,
  maxSampleSize: number,
  batches?: number,
): Row {
  const endpoint = { type: 'binary', controlRate, treatmentRate };
  const spec = normaliseExact(
    readRequest({ alpha: 0.05, power, search: 'optimal', maxSampleSize, endpoint }),
  );
  const theirs = `simon2stage(0.05, 1 - ${power}, ${controlRate}, ${treatmentRate}, n_max = ${maxSampleSize})`;
  const work = `Simon’s search, ${controlRate} against ${treatmentRate}`;
  return versus(
    work,
    timeCall(() => planExact(spec)),
    'lrstat',
    timeInR('lrstat', theirs, '', batches),
    50,
  );
}

export function run(): Row[] {
  return [simonRow(0.2, 0.4, 0.8, 110), simonRow(0.4, 0.55, 0.9, 150, 1)];
}
