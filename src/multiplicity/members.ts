/** The indices in a set that is held as a bit mask, in order. */
export function membersOf(set: number): number[] {
  const members: number[] = [];
  for (let i = 0; set >> i !== 0; i++) if ((set >> i) & 1) members.push(i);
  return members;
}
