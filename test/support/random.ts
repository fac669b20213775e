// Generators for seeded property tests.
import fc from 'fast-check';

/** Uniform, where fast-check's own doubles crowd around zero. */
export const between = (lowest: number, highest: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => lowest + ((highest - lowest) * step) / 1e6);

export const logBetween = (lowest: number, highest: number) =>
  between(Math.log(lowest), Math.log(highest)).map(Math.exp);

/** Increasing fractions that end at 1. The gaps differ by up to `spread` times. */
export const fractions = (most: number, spread = 30) =>
  fc.array(logBetween(1, spread), { minLength: 2, maxLength: most, size: 'max' }).map((gaps) => {
    let reached = 0;
    const sums = gaps.map((gap) => (reached += gap));
    return sums.map((sum) => sum / reached);
  });

export const spendingFamily = fc.oneof(
  fc.constant({ family: 'lan-demets-obrien-fleming' }),
  fc.constant({ family: 'lan-demets-pocock' }),
  between(0.5, 4).map((rho) => ({ family: 'kim-demets', rho })),
  between(0.3, 1).map((nu) => ({ family: 'exponential', nu })),
  between(0.5, 0.7).map((gamma) => ({ family: 'xi-gallo', method: 3, gamma })),
  between(-8, 2).map((gamma) => ({ family: 'hwang-shih-decani', gamma })),
);

export const classicalFamily = fc.oneof(
  fc.constantFrom('obrien-fleming', 'pocock', 'triangular').map((family) => ({ family })),
  between(-0.2, 0.7).map((delta) => ({ family: 'wang-tsiatis', delta })),
  between(4.2, 5).map((z) => ({ family: 'haybittle-peto', z })),
);

/** Bounds of any family, with or without β spending. */
export const boundsRequest = (looks = fractions(6)) =>
  fc.record({
    looks,
    alpha: logBetween(0.001, 0.1),
    power: between(0.7, 0.99),
    sides: fc.constantFrom(1, 2),
    efficacy: fc.oneof(spendingFamily, classicalFamily),
    futility: fc.option(
      fc.tuple(spendingFamily, fc.boolean()).map(([bound, binding]) => ({ ...bound, binding })),
    ),
  });
