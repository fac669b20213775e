// Fixed limits on a request.

export const JSON_BODY_BYTES = 2 ** 20;

export const NESTING_DEPTH = 16;

/** Faults listed in one error answer. */
export const LISTED_FAULTS = 20;

/** The time allowed to send a whole request. */
export const REQUEST_MS = 120_000;
