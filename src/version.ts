/** The release, as in package.json. */
export const VERSION = '0.1.0';

/** Part of every design's id. Raise it with any change that corrects a stored result. */
export const METHOD_REVISION = 2;
