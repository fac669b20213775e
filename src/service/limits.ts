// Fixed limits on a request.

export const JSON_BODY_BYTES = 2 ** 20;

/** 500,000 subject rows of 200 bytes. */
export const TABLE_BODY_BYTES = 100 * 2 ** 20;

export const NESTING_DEPTH = 16;

/** Faults listed in one error answer. */
export const LISTED_FAULTS = 20;

/** The time allowed to send a whole request. */
export const REQUEST_MS = 120_000;

/** Bodies larger than this count against the budget below while their request is under way. */
export const SMALL_BODY_BYTES = 2 ** 14;

export const UPLOAD_BUDGET_BYTES = 256 * 2 ** 20;

/** Of that budget, the most for one key among several. */
export const KEY_UPLOAD_BYTES = 2 * TABLE_BODY_BYTES;

/** Open streams of job events, in one process. */
export const EVENT_STREAMS = 500;
