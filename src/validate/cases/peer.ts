// Figures computed with other software, for what the papers give no example of.
import type { ReferenceCase } from '../reference.ts';

export const GS_DESIGN = 'Computed with gsDesign 3.11 (r = 60)';
export const RPACT = 'Computed with rpact 3.3.4';
export const BASE_R = 'Computed with R 4.2';

export function peer(
  name: string,
  source: string,
  design: object,
  printed: Record<string, string>,
  within: number,
): ReferenceCase {
  const figures = Object.entries(printed).map(([path, values]) => [path, { printed: values, within }]);
  return {
    name,
    source,
    design,
    figures: Object.fromEntries(figures),
    note: 'The tolerance allows for that software’s grid.',
  };
}

/** gsDesign's default design. */
export const standard = {
  looks: 3,
  efficacy: { family: 'hwang-shih-decani', gamma: -4 },
  futility: { family: 'hwang-shih-decani', gamma: -2 },
};
