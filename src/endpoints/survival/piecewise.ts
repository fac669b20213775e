// Piecewise constant hazards, hazard ratios and accrual rates, for design and simulation alike.
import { invalid } from '../../refusal.ts';

/** A rate that holds from a time until the next piece. The first is from 0, and the last runs on for ever. */
export interface Piece {
  from: number;
  rate: number;
}

/** `at` is the pointer of the list. */
export function checkPieces(pieces: readonly { from: number }[], at: string): void {
  const j = pieces.findIndex(({ from }, i) => !(i === 0 ? from === 0 : from > pieces[i - 1].from));
  if (j < 0) return;
  throw invalid(
    `${at}/${j}/from`,
    `from is ${pieces[j].from}, but the pieces must start at 0 and then at increasing times.`,
  );
}

/** The index of the piece that holds a time. */
export function pieceAt(pieces: readonly Piece[], time: number): number {
  let j = pieces.length - 1;
  while (j > 0 && pieces[j].from > time) j--;
  return j;
}

/** Two step functions multiplied: a control hazard and a hazard ratio that changes. */
export function multiplyPiecewise(first: readonly Piece[], second: readonly Piece[]): Piece[] {
  const at = (pieces: readonly Piece[], time: number): number => pieces[pieceAt(pieces, time)].rate;
  const steps = second.length === 1 ? first : [...first, ...second].sort((a, b) => a.from - b.from);
  return steps
    .filter(({ from }, j) => j === 0 || from > steps[j - 1].from)
    .map(({ from }) => ({ from, rate: at(first, from) * at(second, from) }));
}
