// Whether one label is likely a slip for another, as placbo is for placebo, and Drug A is not for Drug B.
import { distance } from 'fastest-levenshtein';
import { keyOf } from './column.ts';

/** Shorter words are codes, such as CR and PR, or BID and TID. */
const SHORTEST_WORD = 4;

/** From this length on, two wrong letters are still a slip. */
const LONG_WORD = 10;

const LONGEST_LABEL = 200;

/** Marks that carry no meaning. A point between digits, a sign and a comparison do. */
const STRAY_MARKS = /[\s_,;:!?'"()*]|(?<!\d)\.|\.(?!\d)|(?<=\p{L})-(?=\p{L})/gu;

function isSlip(a: string, b: string): boolean {
  const [shorter, longer] = a.length <= b.length ? [a, b] : [b, a];
  if (longer.length < SHORTEST_WORD || /\d/.test(a + b) || /^[ivx]+$/.test(a + b)) return false;
  if (/^(un|in|im|no|non)$/.test(longer.slice(0, -shorter.length)) && longer.endsWith(shorter)) return false;
  const steps = distance(a, b);
  const swapped = steps === 2 && [...a].sort().join('') === [...b].sort().join('');
  return swapped || steps <= (shorter.length >= LONG_WORD ? 2 : 1);
}

export function isNearMiss(label: string, other: string): boolean {
  if (Math.max(label.length, other.length) > LONGEST_LABEL) return false;
  const [a, b] = [keyOf(label), keyOf(other)];
  if (a === b) return false;
  if (a.replace(STRAY_MARKS, '') === b.replace(STRAY_MARKS, '')) return true;
  const [words, others] = [a, b].map((text) => text.split(/[\s_-]+/));
  if (words.length !== others.length) return false;
  const differing = words.flatMap((word, i) => (word === others[i] ? [] : [[word, others[i]]]));
  return differing.length === 1 && isSlip(differing[0][0], differing[0][1]);
}
