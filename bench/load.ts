// Designs posted over 16 connections, as fast as they are answered.
import autocannon from 'autocannon';
import { STANDARD_BOUNDS } from './designs.ts';

let made = 0;

export function sameDesign(): string {
  return JSON.stringify({ looks: 5, power: 0.9, ...STANDARD_BOUNDS });
}

/** A design that no earlier call gave, so that it is computed and stored. */
export function newDesign(looks = 5): string {
  return JSON.stringify({ looks, power: 0.9 - ++made * 1e-9, ...STANDARD_BOUNDS });
}

/** Answers a second, for so many seconds or requests. Any refusal or error fails the run. */
export async function postDesigns(
  url: string,
  body: () => string,
  extent: { duration: number } | { amount: number },
): Promise<number> {
  const result = await autocannon({
    url: `${url}/designs`,
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    connections: 16,
    ...extent,
    ...(body === sameDesign
      ? { body: body() }
      : { requests: [{ setupRequest: (request) => ({ ...request, body: body() }) }] }),
  });
  if (result.non2xx + result.errors > 0) throw new Error(`${result.non2xx + result.errors} requests failed.`);
  return result['2xx'] / result.duration;
}

/** The same after a warm-up. */
export async function designRate(url: string, body: () => string): Promise<number> {
  await postDesigns(url, body, { duration: 5 });
  return postDesigns(url, body, { duration: 8 });
}

export function perSecond(rate: number): string {
  return `${Math.round(rate)} a second`;
}
