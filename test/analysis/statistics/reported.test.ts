// Looks as a report prints them, against closed forms.
import { expect, test } from 'vitest';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';

const plan = design({ looks: 3, endpoint: { type: 'survival', hazardRatio: 0.7 } });
const read = (look: object) => analysis(plan, [{ events: 112, ...look }]);

test.each([
  [{ hazardRatio: 0.7, lower: 0.49, upper: 1 }, 1.959963985],
  [{ hazardRatio: 0.7, lower: 0.49, upper: 1, level: 0.9 }, 1.644853627],
  [{ p: 0.04, pSides: 2, favours: 'treatment' }, 2.053748911],
  [{ p: 0.2, pSides: 2, favours: 'control' }, -1.281551566],
  [{ p: 0.1, pSides: 1 }, 1.281551566],
  [{ p: 0.9, pSides: 1 }, -1.281551566],
  [{ p: 1, pSides: 2, favours: 'treatment' }, 0],
  [{ hazardRatio: 0.7, z: 1.9 }, 1.9],
  [{ hazardRatio: 1, z: 0.02 }, 0.02],
])('%j has z = %d, and no warning', (look, z) => {
  const answer = read(look);
  expectClose(answer.looks[0].z, z, 1e-8);
  expect(answer.warnings).toEqual([]);
});

test('with its z, a hazard ratio is the estimate, and the interval agrees with the test', () => {
  const { inference } = read({ hazardRatio: 0.47, z: 4 });
  const limits = [-1, 1].map((side) => 0.47 ** (1 - (side * 1.959963985) / 4));
  expectClose([inference.mle, inference.lower, inference.upper], [0.47, ...limits], 1e-7);
});

test('an interval that is not centred on its hazard ratio draws a warning', () => {
  expect(codes(read({ hazardRatio: 0.8, lower: 0.49, upper: 1 }))).toEqual(['interval-asymmetric']);
});

test.each([
  [{ hazardRatio: 0.7, z: -1.9 }, 'z'],
  [{ hazardRatio: 0.7, lower: 0.49 }, 'upper'],
  [{ hazardRatio: 0.7, lower: 1, upper: 0.49 }, 'lower'],
  [{ hazardRatio: 0.7, lower: 0.49, upper: 1, z: 2 }, 'z'],
  [{ hazardRatio: 0.7, level: 0.9 }, 'level'],
  [{ p: 0.04 }, 'pSides'],
  [{ p: 0.04, pSides: 2 }, 'favours'],
  [{ p: 0.9, pSides: 1, favours: 'treatment' }, 'favours'],
  [{ p: 1, pSides: 1 }, 'p'],
])('%j is refused at %s', (look, field) => {
  expect(refusalOf(() => read(look))).toMatchObject({ kind: 'invalid', pointer: `/looks/0/${field}` });
});
