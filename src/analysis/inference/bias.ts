// The bias of the maximum likelihood estimate S/I at the stop (Whitehead 1986; Jennison 2022, 2.3).
import type { Boundary } from '../../sequential/boundary.ts';
import { trace } from '../../sequential/crossing.ts';
import { startPaths } from '../../sequential/paths.ts';

/**
 * E(S/I) − θ for a trial that obeys `boundary` and ends at its last look. S − θI is a martingale, so with
 * Mₖ = E(Sₖ − θIₖ; going on after look k) the bias is Σ Mₖ (1/Iₖ₊₁ − 1/Iₖ). `endsAt` is the information at
 * which the estimate is taken after a stop at each look, where more data follow the stop.
 */
export function biasAt(
  boundary: Boundary,
  theta: number,
  endsAt: readonly number[] = boundary.information,
): number {
  const densities = trace(boundary, startPaths(theta));
  let bias = 0;
  for (let k = 1; k < densities.length; k++) {
    const { grid, masses, information: reached } = densities[k];
    let moment = 0;
    for (let i = 0; i < masses.length; i++) moment += masses[i] * (grid.nodes[i] - theta * reached);
    bias += moment * (1 / endsAt[k] - 1 / endsAt[k - 1]);
  }
  return bias;
}
