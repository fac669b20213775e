// Numbers as a reader sees them. None is rounded to a 0 or a 100% that it is not.
import type { EffectScale } from '../endpoints/endpoint.ts';

/** Beyond these a number is written with an exponent. */
const LARGEST_PLAIN = 1e9;
const MOST_DECIMALS = 7;

function signed(digits: string): string {
  return Number(digits) === 0 ? digits.replace('-', '') : digits.replace(/^-/, '−');
}

function scientific(value: number, digits = 3): string {
  return signed(value.toExponential(digits - 1).replace('e+', 'e'));
}

export function decimals(value: number, places: number): string {
  if (value === 0) return (0).toFixed(Math.min(places, MOST_DECIMALS));
  const plain = Math.abs(value) < LARGEST_PLAIN && places <= MOST_DECIMALS;
  return plain ? signed(value.toFixed(places)) : scientific(value, 4);
}

/** Without trailing zeros. The default of six digits shows what a user gave as it was given. */
export function significant(value: number, digits = 6): string {
  return signed(String(Number(value.toPrecision(digits))));
}

export function zValue(z: number): string {
  return decimals(z, 3);
}

/** A p-value or an error spent, which matters however small it is. */
export function pValue(p: number): string {
  if (p === 0) return '0';
  if (p < 1 && p > 0.99999) return '>0.99999';
  return p < 1e-4 ? scientific(p, 2) : p.toFixed(5);
}

export function chance(value: number): string {
  if (value > 0 && value < 0.00005) return '<0.0001';
  return value < 1 && value >= 0.99995 ? '>0.9999' : value.toFixed(4);
}

export function percent(share: number): string {
  if (share > 0 && share < 0.0005) return '<0.1%';
  return share < 1 && share >= 0.9995 ? '>99.9%' : `${(100 * share).toFixed(1)}%`;
}

/** A size, an information or a time: one decimal, or three digits if that shows more. */
export function amount(value: number): string {
  return decimals(value, value === 0 ? 1 : Math.max(1, 2 - Math.floor(Math.log10(Math.abs(value)))));
}

/** A whole number as it is, and any other as an amount. */
export function count(value: number): string {
  const whole = Math.round(value);
  return whole > 0 && Math.abs(value - whole) < 1e-9 * whole ? decimals(whole, 0) : amount(value);
}

/** Effects to one number of decimals, enough for about three digits of the distance from the null. */
export function effectWriter({ designEffect, nullEffect, ratio }: EffectScale): (effect: number) => string {
  const places = Math.max(ratio ? 3 : 0, Math.round(2.6 - Math.log10(Math.abs(designEffect - nullEffect))));
  return (effect) => {
    if (!Number.isFinite(effect)) return '∞';
    return ratio && effect < 0.001 ? scientific(effect, 2) : decimals(effect, places);
  };
}

/** A share that the user gave, or one that was solved to equal it. */
export function givenPercent(share: number): string {
  return `${significant(100 * share)}%`;
}

/** A power as it was asked for if it is a round figure, and otherwise to one decimal. */
export function powerPercent(power: number): string {
  const round = Number(power.toFixed(4));
  return round > 0 && round < 1 && Math.abs(power - round) < 1e-7 ? givenPercent(round) : percent(power);
}

/** `unit` is plural: "months". */
export function timeSpan(time: number, unit = 'time units', digits = 6): string {
  const written = significant(time, digits);
  return `${written} ${written === '1' ? unit.slice(0, -1) : unit}`;
}

/** "per month". */
export function perTime(unit?: string): string {
  return `per ${unit?.slice(0, -1) ?? 'unit of time'}`;
}

/** A hazard with its unit: "0.05 per month". */
export function hazard(rate: number, unit?: string): string {
  return `${significant(rate)} ${perTime(unit)}`;
}

/** "Duration (months)", if the unit is known. */
export function inUnit(label: string, unit?: string): string {
  return unit ? `${label} (${unit})` : label;
}
