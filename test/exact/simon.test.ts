import { expect, test } from 'vitest';
import { expectClose } from '../support/close.ts';
import { exactDesign } from './support.ts';

// Simon (1989), Tables 1 and 2. For each pair of rates: optimal then minimax as r₁/n₁ r/n, at (α, β) of
// (0.10, 0.10), (0.05, 0.20) and (0.05, 0.10).
const TABLES = `
0.05 0.25 0/9 2/24 0/13 2/20 0/9 2/17 0/12 2/16 0/9 3/30 0/15 3/25
0.10 0.30 1/12 5/35 1/16 4/25 1/10 5/29 1/15 5/25 2/18 6/35 2/22 6/33
0.20 0.40 3/17 10/37 3/19 10/36 3/13 12/43 4/18 10/33 4/19 15/54 5/24 13/45
0.30 0.50 7/22 17/46 7/28 15/39 5/15 18/46 6/19 16/39 8/24 24/63 7/24 21/53
0.40 0.60 7/18 22/46 11/28 20/41 7/16 23/46 17/34 20/39 11/25 32/66 12/29 27/54
0.50 0.70 11/21 26/45 11/23 23/39 8/15 26/43 12/23 23/37 13/24 36/61 14/27 32/53
0.60 0.80 6/11 26/38 18/27 24/35 7/11 30/43 8/13 25/35 12/19 37/53 15/26 32/45
0.70 0.90 6/9 22/28 11/16 20/25 4/6 22/27 19/23 21/26 11/15 29/36 13/18 26/32
0.05 0.20 0/12 3/37 0/18 3/32 0/10 3/29 0/13 3/27 1/21 4/41 1/29 4/38
0.10 0.25 2/21 7/50 2/27 6/40 2/18 7/43 2/22 7/40 2/21 10/66 3/31 9/55
0.20 0.35 5/27 16/63 6/33 15/58 5/22 19/72 6/31 15/53 8/37 22/83 8/42 21/77
0.30 0.45 9/30 29/82 16/50 25/69 9/27 30/81 16/46 25/65 13/40 40/110 27/77 33/88
0.40 0.55 16/38 40/88 18/45 34/73 11/26 40/84 28/59 34/70 19/45 49/104 24/62 45/94
0.50 0.65 18/35 47/84 19/40 41/72 15/28 48/83 39/66 40/68 22/42 60/105 28/57 54/93
0.60 0.75 21/34 47/71 25/43 43/64 17/27 46/67 18/30 43/62 21/34 64/95 48/72 57/84
0.70 0.85 14/20 45/59 15/22 40/52 14/19 46/59 16/23 39/49 18/25 61/79 33/44 53/68
0.80 0.95 5/7 27/31 5/7 27/31 7/9 26/29 7/9 26/29 16/19 37/42 31/35 35/40`;

const ERRORS = [
  { alpha: 0.1, power: 0.9 },
  { alpha: 0.05, power: 0.8 },
  { alpha: 0.05, power: 0.9 },
];

const rates = (controlRate: number, treatmentRate: number) => ({
  type: 'binary',
  controlRate,
  treatmentRate,
});

test.each(TABLES.trim().split('\n'))('Simon’s row %s', (row) => {
  const [reference, target, ...printed] = row.split(' ');
  const found = ERRORS.flatMap((errors) =>
    ['optimal', 'minimax'].flatMap((search) => {
      const { looks, warnings } = exactDesign({ ...errors, search, endpoint: rates(+reference, +target) });
      expect(warnings).toEqual([]);
      return looks.map((look) => `${look.futility.count}/${look.sampleSize}`);
    }),
  );
  expect(found).toEqual(printed);
});

test('the admissible designs and their weights are those of lrstat’s simon2stage', () => {
  const { admissible } = exactDesign({
    alpha: 0.05,
    power: 0.85,
    search: 'optimal',
    endpoint: rates(0.1, 0.3),
  });
  expect(
    admissible.map(({ sizes, futilityCount, efficacyCount }) => [...sizes, futilityCount, efficacyCount]),
  ).toEqual([
    [18, 27, 2, 6],
    [13, 28, 1, 6],
    [11, 35, 1, 7],
  ]);
  expectClose(
    admissible.map((design) => design.fromWeight),
    [0.63181294, 0.05614462, 0],
    1e-8,
  );
});

test('a rate that should fall gives the mirror image', () => {
  const { looks, highCountsFavourTreatment } = exactDesign({
    ...ERRORS[1],
    search: 'optimal',
    endpoint: rates(0.8, 0.6),
  });
  expect([highCountsFavourTreatment, looks[0].futility.count, looks[1].efficacy.count]).toEqual([
    false,
    13 - 3,
    43 - 13,
  ]);
});

test('a limit on the size is kept, and one that is too low is named', () => {
  const request = { ...ERRORS[1], search: 'optimal', endpoint: rates(0.2, 0.4) };
  expect(exactDesign({ ...request, maxSampleSize: 33 }).sampleSize.max).toBe(33);
  expect(() => exactDesign({ ...request, maxSampleSize: 32 })).toThrow(/Raise maxSampleSize/);
});
