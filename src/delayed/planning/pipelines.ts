// Where the planned decision analyses fall, and the pipelines that a trial can have.
import type { DelayedSpec } from '../../../schemas/delayed/request.ts';
import { SAME_FRACTION, SMALLEST_GAP } from '../../design/looks.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import type { SpendingLook } from '../spending-bounds.ts';

type Schedule = Pick<DelayedSpec, 'looks' | 'fixedPipeline'>;

function sharesOf({ looks, fixedPipeline }: Schedule, maxSize: number): number[] {
  return looks.map(({ pipeline }) => (fixedPipeline ? pipeline / maxSize : pipeline));
}

/** Whether a pipeline, as a share of the maximum, is there but too short a step to integrate. */
export function tooShort(share: number): boolean {
  return share > 0 && share < SMALLEST_GAP - SAME_FRACTION;
}

/** The planned looks at a maximum size. A search may try any size, so pipelines are cut to what can be. */
export function plannedLooks(spec: Schedule, maxSize: number): SpendingLook[] {
  return sharesOf(spec, maxSize).map((share, k) => {
    const { observed } = spec.looks[k];
    const decidedAt = Math.min(1, observed + (tooShort(share) ? SMALLEST_GAP : share));
    return { information: observed, decidedAt, time: observed };
  });
}

/** Refuses a pipeline that cannot be. `maxSize` is in the units in which the pipelines were sent. */
export function checkPipelines(spec: Schedule, maxSize: number): void {
  const size = (share: number): string => quoted(share * maxSize);
  let recruited = 0;
  for (const [k, share] of sharesOf(spec, maxSize).slice(0, -1).entries()) {
    const { observed } = spec.looks[k];
    const refuse = (reason: string): Error =>
      noAnswer(
        `/looks/${k}/pipeline`,
        `pipeline is ${size(share)} at look ${k + 1}, ${reason}. With ${size(observed)} observed there and ${size(1)} in all, it can be from ${size(Math.max(0, recruited - observed))} up to, but not, ${size(1 - observed)}.`,
      );
    if (observed + share > 1 - SAME_FRACTION) {
      throw refuse('which overruns the trial: recruitment would be complete, with nothing left to stop');
    }
    if (observed + share < recruited - SAME_FRACTION) {
      throw refuse(`so fewer would have been recruited than the ${size(recruited)} at look ${k}`);
    }
    if (tooShort(share)) throw refuse(`above 0 but below the least step, ${size(SMALLEST_GAP)}`);
    recruited = observed + share;
  }
}
