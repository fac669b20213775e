let latest = 0;

/** ISO 8601 in UTC to the microsecond, and later at each call, so that what one process stores has an order. */
export function risingTime(): string {
  latest = Math.max(latest + 1, 1000 * Date.now());
  const microseconds = String(latest % 1000).padStart(3, '0');
  return new Date(Math.floor(latest / 1000)).toISOString().replace('Z', `${microseconds}Z`);
}
