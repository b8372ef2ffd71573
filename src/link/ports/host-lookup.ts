// What the host name of a serial server stands for.
import dns, { type LookupAddress } from 'node:dns';
import { isIP } from 'node:net';
import { RecentMap } from '../../base/recent-map';

const LOOPBACK = ['localhost', '127.0.0.1', '::1'];

const known = new RecentMap<string, LookupAddress[]>(256);

/** As last looked up. */
export function addressesOf(host: string): LookupAddress[] {
  return known.get(host) ?? [];
}

/** The same for a name that has been looked up and for its address. */
export function identityOfHost(host: string): string {
  const [address = host] = addressesOf(host)
    .toSorted((a, b) => a.family - b.family || a.address.localeCompare(b.address))
    .map((each) => each.address);
  return LOOPBACK.includes(address) ? LOOPBACK[0] : address;
}

/** Takes as long as the system's resolver does. If that fails, an earlier answer stands. */
export function lookUp(host: string, signal: AbortSignal): Promise<void> {
  if (isIP(host)) return Promise.resolve();
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve();
    signal.addEventListener('abort', giveUp);
    dns.lookup(host, { all: true }, (error, addresses) => {
      signal.removeEventListener('abort', giveUp);
      if (!error) known.set(host, addresses);
      if (error && addressesOf(host).length === 0) reject(error);
      else resolve();
    });
  });
}
