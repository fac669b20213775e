// Dunnett's (1955) test of an intersection: the chance that the largest z of arms with one control is as large as that seen.
import { dunnettStudentTail } from '../../multi-arm/dunnett.ts';
import { tFromZ } from '../../numerics/student.ts';
import { zOfP } from '../combination/combination.ts';
import { DunnettTable, dunnettZ } from './dunnett-table.ts';
import { countOf, firstOf, type IntersectionTest } from './intersections.ts';

export class DunnettTest implements IntersectionTest {
  private readonly loadings: readonly (readonly number[])[];
  private readonly degrees?: readonly number[];
  /** By stage and size of set; undefined for a stage whose arms differ. */
  private readonly tables: (DunnettTable[] | undefined)[];
  /** One list of loadings for each size of set. */
  private readonly chosen: number[][];
  /** For t with equal arms, by the best member and the size of the set, which are all that matter. */
  private readonly known: Float64Array;
  private z: ArrayLike<number> = [];
  private k = 0;

  /** `loadings[k][i]` is `loadingOf` arm i at stage k. `degrees[k]` is for a variance pooled over all arms. */
  constructor(loadings: readonly (readonly number[])[], degrees?: readonly number[]) {
    const count = loadings[0].length;
    const sizes = Array.from({ length: count + 1 }, (_, size) => size);
    const shared = new Map<number, DunnettTable[]>();
    this.loadings = loadings;
    this.degrees = degrees;
    this.tables = loadings.map(([first, ...others]) => {
      if (others.some((loading) => loading !== first)) return undefined;
      if (!shared.has(first))
        shared.set(
          first,
          sizes.map((size) => new DunnettTable(first, size)),
        );
      return shared.get(first);
    });
    this.chosen = sizes.map((size) => loadings[0].slice(0, size));
    this.known = new Float64Array(count * sizes.length);
  }

  load(k: number, z: ArrayLike<number>): void {
    this.k = k;
    this.z = z;
    if (this.degrees) this.known.fill(Number.NaN);
  }

  zOf(members: number): number {
    const { z, k, known } = this;
    const size = countOf(members);
    const chosen = this.chosen[size];
    let best = firstOf(members);
    for (let rest = members, at = 0; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      chosen[at++] = this.loadings[k][i];
      if (z[i] > z[best]) best = i;
    }
    const tables = this.tables[k];
    if (!this.degrees) return tables ? tables[size].zOf(z[best]) : dunnettZ(z[best], chosen);
    const key = best * this.chosen.length + size;
    if (!tables || Number.isNaN(known[key])) {
      const degrees = this.degrees[k];
      known[key] = Math.min(z[best], zOfP(dunnettStudentTail(tFromZ(z[best], degrees), degrees, chosen)));
    }
    return known[key];
  }
}
