// A mistyped stratum or category becomes one of its own, and its subjects drop out of the comparison unseen.
import type { Warning } from '../../../schemas/common.ts';
import { type Cell, type Column, quote } from '../values/column.ts';
import type { Cohort } from './cohort.ts';

/** Warns of subjects whose stratum holds one arm only. */
export function oneArmStrata({ sheet, selection, treated }: Cohort, strata: Float64Array): Warning[] {
  const BOTH = 0b11;
  const arms = new Uint8Array(strata.length);
  for (let i = 0; i < strata.length; i++) arms[strata[i]] |= 1 << treated[i];
  const alone = selection.rows.filter((_, i) => arms[strata[i]] !== BOTH);
  if (alone.length === 0) return [];
  return [
    {
      code: 'stratum-with-one-arm',
      message: `Subjects in a stratum that holds one arm only say nothing of the treatment. There are ${alone.length}, the first in row ${sheet.rowNumbers[alone[0]]}. Check how their strata are spelled.`,
    },
  ];
}

/** Warns of a category that has a single subject. */
export function loneCategory(column: Column, levels: Float64Array, firsts: readonly Cell[]): Warning[] {
  const counts = new Uint32Array(firsts.length);
  for (const level of levels) counts[level]++;
  const lone = firsts[counts.indexOf(1)];
  if (!lone) return [];
  return [
    {
      code: 'category-of-one',
      message: `Row ${column.rowNumbers[lone.row]} is the only one with ${quote(lone.text)} in column ${quote(column.name)}, and is a category of its own. Check its spelling.`,
    },
  ];
}
