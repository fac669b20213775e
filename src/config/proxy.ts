// The settings of a service behind a proxy.
import { BlockList, isIP } from 'node:net';
import { type Environment, entries, StartupError, setting } from './environment.ts';

/** Whether to believe the forwarding headers of an address, `hop` steps from the one that connected. */
export type ProxyTrust = (address: string, hop: number) => boolean;

/** Safe in a header, in HTML and in a shell command. It cannot begin with //, which would name a host. */
export const PATH_PREFIX = /^(\/(?!\.\.?(\/|$))[\w.~%-]+)*$/;

export const LOOPBACK = ['127.0.0.0/8', '::1'];

const family = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** Whether an address is in one of the ranges, such as 10.0.0.0/8. Throws on a range that is none. */
export function within(ranges: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = range, bits] = /^(.*)\/(\d+)$/.exec(range) ?? [];
    if (bits === undefined) list.addAddress(address, family(address));
    else list.addSubnet(address, Number(bits), family(address));
  }
  return (address) => isIP(address) > 0 && list.check(address, family(address));
}

export function proxyTrust(env: Environment): ProxyTrust | undefined {
  const given = setting(env, 'TRUST_PROXY') ?? 'false';
  if (/^(false|0)$/i.test(given)) return undefined;
  if (/^(true|1)$/i.test(given)) return (_address, hop) => hop === 0;
  try {
    return within(entries(env, 'TRUST_PROXY').flatMap((entry) => (entry === 'loopback' ? LOOPBACK : entry)));
  } catch {
    throw new StartupError(
      `TRUST_PROXY is "${given}", but it must be true, false, or the addresses of the proxies, as in loopback,10.0.0.0/8.`,
    );
  }
}

export interface BaseUrl {
  origin: string;
  /** Empty, or a path with no slash at its end. */
  prefix: string;
}

export function baseUrl(env: Environment): BaseUrl | undefined {
  const given = setting(env, 'BASE_URL');
  if (given === undefined) return undefined;
  if (/^https?:\/\/[\w.:[\]-]+(\/[^?#]*)?$/i.test(given) && URL.canParse(given)) {
    const { origin, pathname } = new URL(given);
    const prefix = pathname.replace(/\/$/, '');
    if (PATH_PREFIX.test(prefix)) return { origin, prefix };
  }
  // The value is not quoted, since a URL may hold a password.
  throw new StartupError(
    'BASE_URL must be the address that callers use, as in https://apps.example.com/trialbounds, with no user or query.',
  );
}
