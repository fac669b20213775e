// Whole numbers of subjects in each arm: arm by arm or in blocks, and never above a stated size.

import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { Rounded } from '../../../schemas/design/design.ts';
import type { DesignRequest } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, quoted } from '../../refusal.ts';

/** What a spec says of rounding. With several `treatments`, `maxSampleSize` counts them all. */
export type RoundingRule = Pick<DesignRequest, 'rounding' | 'maxSampleSize' | 'maxEvents'> & {
  treatments?: number;
};

/** The most subjects of one arm in a block, and how closely it must match the ratio: 0.667 is 2 : 3. */
const LARGEST_IN_BLOCK = 20;
const RATIO_TOLERANCE = 1.1e-3;

/** Up, unless the value is whole but for rounding error. */
export function roundUp(value: number): number {
  return Math.ceil(value * (1 - 1e-11));
}

function roundDown(value: number): number {
  return Math.floor(value * (1 + 1e-11));
}

/** To the nearest before the last count, kept increasing. Undefined when there are too few. */
function leadingUpTo(values: readonly number[], final: number): number[] | undefined {
  const counts = values.map((value) => Math.max(1, Math.round(value * (1 + 1e-11)))).with(-1, final);
  for (let k = counts.length - 2; k >= 0; k--) counts[k] = Math.min(counts[k], counts[k + 1] - 1);
  return counts[0] >= 1 ? counts : undefined;
}

/** Up at the last look, though not past `most`, and to the nearest before it. */
export function wholeCounts(values: readonly number[], most = Infinity): number[] | undefined {
  return leadingUpTo(values, Math.min(roundUp(last(values)), roundDown(most)));
}

/** The smallest whole numbers in the ratio of the shares. */
function blockOf(shares: Arms): Arms {
  const ratio = shares.treatment / shares.control;
  for (let control = 1; control <= LARGEST_IN_BLOCK; control++) {
    const treatment = Math.round(control * ratio);
    const matches = Math.abs(treatment / control / ratio - 1) < RATIO_TOLERANCE;
    if (matches && treatment <= LARGEST_IN_BLOCK) return { control, treatment };
  }
  throw invalid(
    '/rounding',
    `rounding is keep-ratio, but an allocationRatio of ${quoted(ratio)} is no ratio of whole numbers up to ${LARGEST_IN_BLOCK}. Give one that is, such as 1.5 for 3 : 2, or leave rounding out.`,
  );
}

function inBlocks(block: Arms, count: number): Arms {
  return { control: count * block.control, treatment: count * block.treatment };
}

/** The default has one form. Refuses blocks where there are none to take. */
export function normaliseRounding(
  rounding: RoundingRule['rounding'],
  { unit, calendar, arms, shares }: Endpoint,
): RoundingRule['rounding'] {
  if (rounding !== 'keep-ratio' || arms === 1) return undefined;
  if (unit !== 'sampleSize' && !calendar) {
    throw invalid(
      '/rounding',
      `rounding is keep-ratio, but this design is sized in ${unit} alone and has no subjects to put in blocks. Leave it out.`,
    );
  }
  blockOf(shares);
  return rounding;
}

/** The arms at the last look. `size` is that of the control and one treatment arm. */
export function finalArms(shares: Arms, size: number, rule: RoundingRule): Arms {
  const { treatments = 1, maxSampleSize = Infinity } = rule;
  const most = roundDown(maxSampleSize);
  const exact = inBlocks(shares, size);
  if (rule.rounding === 'keep-ratio') {
    const block = blockOf(shares);
    const needed = roundUp(size / (block.control + block.treatment));
    return inBlocks(
      block,
      Math.min(needed, roundDown(most / (block.control + treatments * block.treatment))),
    );
  }
  const up = { control: roundUp(exact.control), treatment: roundUp(exact.treatment) };
  if (up.control + treatments * up.treatment <= most) return up;
  // The stated subjects are shared out, and the control takes what the treatment arms leave.
  const each = (most * shares.treatment) / (shares.control + treatments * shares.treatment);
  const treatment = treatments === 1 ? roundUp(each - 0.5) : roundDown(each);
  return { control: Math.min(up.control, most - treatments * treatment), treatment };
}

/** Whether every arm that the design has gets a subject. */
export function fillsArms({ control, treatment }: Arms, shares: Arms): boolean {
  return treatment >= 1 && (control >= 1 || shares.control === 0);
}

/** The arms at every look. Undefined when there are too few for each look to add to both. */
export function wholeArms(shares: Arms, sizes: readonly number[], rule: RoundingRule): Arms[] | undefined {
  const final = finalArms(shares, last(sizes), rule);
  if (rule.rounding === 'keep-ratio') {
    const block = blockOf(shares);
    const blocks = sizes.map((size) => size / (block.control + block.treatment));
    return leadingUpTo(blocks, final.control / block.control)?.map((count) => inBlocks(block, count));
  }
  const [control, treatment] = (['control', 'treatment'] as const).map((arm) =>
    leadingUpTo(
      sizes.map((size) => size * shares[arm]),
      final[arm],
    ),
  );
  return control && treatment?.map((count, k) => ({ control: control[k], treatment: count }));
}

/** The nearest whole arms to a share of the final ones. */
export function shareOfArms(final: Arms, share: number, shares: Arms, { rounding }: RoundingRule): Arms {
  if (rounding !== 'keep-ratio') {
    return { control: Math.round(share * final.control), treatment: Math.round(share * final.treatment) };
  }
  const block = blockOf(shares);
  return inBlocks(block, Math.round((share * final.control) / block.control));
}

export function withTotal({ control, treatment }: Arms, treatments = 1): Rounded['looks'][number] {
  if (control === 0 && treatment > 0) return { treatment, sampleSize: treatment };
  return { control, treatment, sampleSize: control + treatments * treatment };
}
