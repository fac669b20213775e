// Harmless variation in a request, and the words for what is not.
import { describe, expect, test } from 'vitest';
import { DesignRequest } from '../../schemas/design/design-request.ts';
import { parseJson } from '../../src/service/body.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { refusalOf } from '../support/analysis.ts';

const read = validatorFor(DesignRequest);
const detailOf = (request: object) => refusalOf(() => read({ looks: 3, ...request })).detail;

describe('one value in place of a list of one', () => {
  test('is that list', () => {
    const period = { duration: 12, rate: 5 };
    const request = (one) => ({
      looks: 2,
      futility: { family: 'fixed', values: one(0), skipLooks: one(1) },
      endpoint: { type: 'survival', hazardRatio: 0.7, accrual: one(period) },
    });
    expect(read(request((value) => value))).toEqual(read(request((value) => [value])));
  });

  test('is not taken where one value means something else, or is wrong', () => {
    expect(detailOf({ looks: 200 })).toContain('a whole number from 1 to 100');
    expect(detailOf({ futility: { family: 'fixed', values: '0, 1' } })).toContain('must be a list');
  });
});

test.each([
  [{ sfu: 'sfLDOF' }, 'Give efficacy,'],
  [{ kMax: 3 }, 'Give looks,'],
  [{ 'test.type': 2 }, 'Give sides,'],
  [{ beta: 0.1 }, 'Give power, which is 1 − β.'],
  [{ bindingFutility: true }, 'Give futility.binding.'],
  [{ efficacy: { family: 'kim-demets', rho: 2, gammaA: 2 } }, 'Give rho.'],
  [{ endpoint: { type: 'binary', pi1: 0.2, controlRate: 0.1 } }, 'Give treatmentRate.'],
  [{ efficacy: { family: 'asOF' } }, 'Here that is lan-demets-obrien-fleming.'],
  [{ efficacy: 'sfHSD' }, 'Send {"family":"hwang-shih-decani"}.'],
  [{ alhpa: 0.05 }, 'The nearest is alpha.'],
  [{ sampleSize: 100 }, 'The nearest is maxSampleSize.'],
  [{ hazardRatio: 0.7 }, 'It belongs inside endpoint.'],
])('%j is answered with its translation', (request, advice) => {
  expect(detailOf(request)).toContain(advice);
});

test.each(['seed', 'n', 'colour', 'study'])('nothing is suggested for %s', (name) => {
  expect(detailOf({ [name]: 1 })).toMatch(/known field\. Known here: alpha/);
});

test.each([
  ['{"looks": 3,\n "alpha": 0.05,\n}', 'a trailing comma at line 2, column 15'],
  ['{"looks": [0.5, 1, ]}', 'a trailing comma at line 1, column 18'],
  ['{"looks": 3, // it\'s three\n"sides": 2}', 'a comment at line 1, column 14'],
  ['{"url": "http://a,}", /* b */ "looks": 3}', 'a comment at line 1, column 23'],
  ['{"looks": 3, "alpha": .05}', 'line 1, column 23 begins with its decimal point'],
  ['{"a": [true, None]}', 'None at line 1, column 14'],
  ["{'looks': 3}", 'line 1, column 2. Names and text need straight double quotes'],
  ['{"looks": 3\n "sides": 2,}', 'line 2, column 2'],
])('%j is explained', (json, cause) => {
  const { detail } = refusalOf(() => parseJson(Buffer.from(json)));
  expect(detail).toContain(cause);
  if (!cause.includes('quotes')) expect(detail).not.toContain('quotes');
});
