import { ExactRequest } from '../../schemas/exact/request.ts';
import { planExact } from '../../src/exact/design.ts';
import { normaliseExact } from '../../src/exact/normalise.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const readRequest = validatorFor(ExactRequest);

export const exactDesign = (request: object) => planExact(normaliseExact(readRequest(request)));

function choose(n: number, k: number) {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = (ways * (n + 1 - i)) / i;
  return ways;
}

/** Every way that a trial can end, as its count at each look with the number of sequences that give it. */
export function endings(looks, high: boolean, obey = true) {
  const found = [];
  const past = (count: number, bound, above: boolean) =>
    bound && (above ? count >= bound.count : count <= bound.count);
  const sizes = looks.map((look) => look.sampleSize ?? look.events);
  const follow = (counts: number[], ways: number) => {
    const k = counts.length;
    const added = sizes[k] - (sizes[k - 1] ?? 0);
    for (let x = 0; x <= added; x++) {
      const count = (counts.at(-1) ?? 0) + x;
      const path = { counts: [...counts, count], ways: ways * choose(added, x) };
      const rejects = past(count, looks[k].efficacy, high);
      if (rejects || k === looks.length - 1 || (obey && past(count, looks[k].futility, !high))) {
        found.push({
          ...path,
          rejects,
          chance: (rate) => path.ways * rate ** count * (1 - rate) ** (sizes[k] - count),
        });
      } else follow(path.counts, path.ways);
    }
  };
  follow([], 1);
  return found;
}

export const meanOver = (ends, rate: number, value) =>
  ends.reduce((total, end) => total + end.chance(rate) * Number(value(end) ?? 0), 0);
