import type { MAX_EXACT_SIZE as STATED_SIZE } from '../../schemas/exact/request.ts';

/** The most subjects or cases in an exact design. Its type holds it equal to the schema's. */
export const MAX_EXACT_SIZE: typeof STATED_SIZE = 2000;

/** The work of Simon's search grows with about the third power of the size. */
export const MAX_SIMON_SIZE = 500;
