// The range of a design's alpha.
export const LOWEST_LEVEL = 1e-10;
export const HIGHEST_LEVEL = 0.5;
