// Each boundary family in words.

import type { AnyBound } from '../../design/bounds/families.ts';
import type { FixedFutility } from '../../design/bounds/fixed-futility.ts';
import { givenPercent, significant } from '../figures.ts';
import { listed } from '../words.ts';
import type { Reference } from './references.ts';

/** The bounds of an exact design may be counts. */
export type ShownFamily = AnyBound | { family: 'counts'; skipLooks?: undefined };

export interface FamilyWords {
  /** For a legend. */
  short: string;
  /** Completes "The bounds follow". */
  phrase: string;
  references: Reference[];
}

const words = (short: string, phrase: string, ...references: Reference[]): FamilyWords => ({
  short,
  phrase,
  references,
});

const numbers = (values: readonly number[]): string => values.map((value) => significant(value)).join(', ');

/** "0 at look 1 and 0.5 at look 3". */
function byLook(values: readonly (number | null)[]): string {
  const stated = values.flatMap((value, k) =>
    value === null ? [] : [`${significant(value)} at look ${k + 1}`],
  );
  return listed(stated) || 'none';
}

function thresholds({ scale, assuming, values }: FixedFutility): string {
  const under = assuming === 'trend' ? 'the current trend' : 'the design effect';
  const names = {
    z: 'z',
    p: 'the nominal p-value',
    effect: 'the estimate',
    'conditional-power': `conditional power under ${under}`,
    'predictive-power': 'predictive power with a flat prior',
  };
  return `fixed thresholds for ${names[scale]} (${byLook(values)})`;
}

export function familyWords(bound: ShownFamily): FamilyWords {
  switch (bound.family) {
    case 'lan-demets-obrien-fleming':
      return words(
        'O’Brien-Fleming-type',
        'a Lan-DeMets spending function of O’Brien-Fleming type',
        'lanDeMets',
        'obrienFleming',
      );
    case 'lan-demets-pocock':
      return words('Pocock-type', 'a Lan-DeMets spending function of Pocock type', 'lanDeMets', 'pocock');
    case 'kim-demets': {
      const rho = `ρ = ${significant(bound.rho)}`;
      return words(`Kim-DeMets ${rho}`, `a Kim-DeMets power spending function with ${rho}`, 'kimDeMets');
    }
    case 'hwang-shih-decani': {
      const gamma = `γ = ${significant(bound.gamma)}`;
      const phrase = `a Hwang-Shih-DeCani spending function with ${gamma}`;
      return words(`Hwang-Shih-DeCani ${gamma}`, phrase, 'hwangShihDeCani');
    }
    case 'custom-spending': {
      const phrase = `a piecewise linear spending function (cumulative shares ${numbers(bound.cumulative)})`;
      return words('custom spending', phrase, 'lanDeMets');
    }
    case 'exponential': {
      const nu = `ν = ${significant(bound.nu)}`;
      return words(`exponential ${nu}`, `an exponential spending function with ${nu}`, 'andersonClark');
    }
    case 'xi-gallo': {
      const gamma = `γ = ${significant(bound.gamma)}`;
      const phrase = `Xi and Gallo’s conditional error spending function (method ${bound.method}) with ${gamma}`;
      return words(`Xi-Gallo ${bound.method}, ${gamma}`, phrase, 'xiGallo');
    }
    case 'two-point': {
      const points = bound.points.map(
        ({ time, share }) => `${givenPercent(share)} by time ${significant(time)}`,
      );
      const phrase = `a two-parameter ${bound.distribution} spending function that spends ${listed(points)}`;
      return words(`two-point ${bound.distribution}`, phrase, 'andersonClark');
    }
    case 'obrien-fleming':
      return words('O’Brien-Fleming', 'the classical O’Brien-Fleming shape', 'obrienFleming');
    case 'pocock':
      return words('Pocock', 'the classical Pocock shape', 'pocock');
    case 'triangular':
      return words('triangular', 'Whitehead’s triangular shape', 'whitehead');
    case 'wang-tsiatis':
    case 'pampallona-tsiatis': {
      const wang = bound.family === 'wang-tsiatis';
      const [name, delta] = [wang ? 'Wang-Tsiatis' : 'Pampallona-Tsiatis', `Δ = ${significant(bound.delta)}`];
      const reference = wang ? 'wangTsiatis' : 'pampallonaTsiatis';
      return words(`${name} ${delta}`, `the ${name} shape with ${delta}`, reference);
    }
    case 'haybittle-peto': {
      const phrase = `the Haybittle-Peto rule with z = ${significant(bound.z)} before the final analysis`;
      return words('Haybittle-Peto', phrase, 'haybittle');
    }
    case 'shape':
      return words('custom shape', `a stated shape (z in proportion to ${numbers(bound.z)})`);
    case 'fixed':
      return words(
        'fixed',
        'scale' in bound
          ? thresholds(bound)
          : `stated values of z before the final analysis (${byLook(bound.values)})`,
      );
    case 'counts':
      return words('stated counts', 'the counts in the table of bounds');
    case 'optimal':
      return words('optimal', 'the optimal rule found by backward induction', 'barberJennison');
  }
}

/** The family's phrase, with the looks that it skips. */
export function boundPhrase(bound: ShownFamily): string {
  const { skipLooks = [] } = bound;
  const skipped = `, with no bound at ${skipLooks.length > 1 ? 'looks' : 'look'} ${listed(skipLooks)}`;
  return familyWords(bound).phrase + (skipLooks.length > 0 ? skipped : '');
}
