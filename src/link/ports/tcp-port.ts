import { connect, type Socket } from 'node:net';
import { StrongLinkError } from '../../base/errors';
import { addressesOf, identityOfHost, lookUp } from './host-lookup';
import type { Port } from './port';
import type { TcpAddress } from './port-name';
import { ServerManners } from './server-manners';

/** Longer than a slow network needs, and short enough that a server that is back is soon tried again. */
const CONNECT_TIMEOUT = 1500;
const KEEP_ALIVE_DELAY = 5000;
const AFTER_FAILED_LOOKUP = 1000;

function dial({ host, port }: TcpAddress): Socket {
  return connect({
    host,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_DELAY,
    autoSelectFamily: true,
    // The name has been looked up already, without a time limit.
    lookup: (_host, _options, answer) => process.nextTick(answer, null, addressesOf(host)),
  });
}

export function tcpPort(name: string, address: TcpAddress): Port {
  const manners = new ServerManners(name);
  const failure = (reason: string, cure: string, retryDelay = 0): StrongLinkError => {
    manners.unreachable(retryDelay);
    return new StrongLinkError('DISCONNECTED', `Cannot connect to ${name} (${reason}). ${cure}`);
  };
  return {
    name,
    diesSilently: true,
    get retryDelay() {
      return manners.retryDelay;
    },
    locate: (signal) =>
      lookUp(address.host, signal).catch(({ code, message }: NodeJS.ErrnoException) => {
        const cure = 'No address was found for that name. Check it, or give the IP address.';
        throw failure(code ?? message, cure, AFTER_FAILED_LOOKUP);
      }),
    identity: () => `${identityOfHost(address.host)}:${address.port}`,
    open: (events, { timeout }, signal) =>
      new Promise((resolve, reject) => {
        const socket = dial(address);
        let phase: 'connecting' | 'open' | 'left' = 'connecting';
        let reason = 'no answer';
        // Destroying, rather than ending, drops what has not been sent yet.
        const close = (): void => {
          if (phase === 'open') phase = 'left';
          socket.destroy();
        };
        signal.addEventListener('abort', close);
        socket.setTimeout(Math.max(CONNECT_TIMEOUT, timeout), close);
        socket.on('error', (error: NodeJS.ErrnoException) => (reason = error.code ?? error.message));
        socket.on('data', (bytes) => {
          const complaint = manners.heard(bytes);
          if (complaint) events.lost(complaint);
          else events.receive(bytes);
        });
        socket.on('close', () => {
          if (phase === 'open') events.lost(manners.hungUp());
          if (phase === 'connecting')
            reject(failure(reason, 'Check the address, and that the serial server is running in raw mode.'));
        });
        socket.on('connect', () => {
          phase = 'open';
          manners.connected();
          socket.setTimeout(0);
          resolve({ write: (bytes) => void socket.write(bytes), close });
        });
      }),
  };
}
