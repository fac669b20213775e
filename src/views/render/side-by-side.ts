// A table that is too wide goes on below, beside its first column again.

/** `gap` is the room between two columns. */
export function sideBySide<Column extends { width: number }>(
  [first, ...rest]: readonly Column[],
  room: number,
  gap = 0,
): Column[][] {
  const parts = [[first]];
  for (const next of rest) {
    const part = parts[parts.length - 1];
    const used = part.reduce((total, { width }) => total + width + gap, 0);
    if (part.length > 1 && used + next.width > room) parts.push([first, next]);
    else part.push(next);
  }
  return parts;
}
