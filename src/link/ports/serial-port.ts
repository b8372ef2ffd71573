import { realpathSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { messageOf, StrongLinkError } from '../../base/errors';
import type { Port } from './port';
import { lockHolderOf } from './port-locks';
import { startAwaitedIo, startPolledIo } from './serial-io';

const IN_USE = /cannot lock|busy|access denied/i;
/** ms between looks at a lock that can be seen without opening the port. */
const WHILE_LOCKED = 1000;
/** A port that is lost within this many ms of opening, time after time, would leak with each try. */
const BRIEF = 1000;
const BRIEF_OPENINGS_ALLOWED = 2;
const LONGEST_DELAY = 30_000;

function doubled(delay: number): number {
  return Math.min(Math.max(2 * delay, WHILE_LOCKED), LONGEST_DELAY);
}

function inUseBy(program: string, platform: NodeJS.Platform): string {
  const console = '; on a Raspberry Pi it may be the serial console, which raspi-config turns off';
  return `another program${program && ` (${program})`} is using it. Stop that program${platform === 'linux' ? console : ''}.`;
}

function cureFor(reason: string, platform: NodeJS.Platform): string {
  if (/no such file|file not found|no such device/i.test(reason))
    return 'it does not exist. Plug the reader in and check the name; in Docker, pass the device to the container.';
  if (/permission denied|not permitted/i.test(reason)) {
    if (platform === 'linux')
      return 'permission denied. Add the user that runs Node-RED to the dialout group (sudo usermod -aG dialout $USER), then restart.';
    if (platform === 'darwin')
      return "permission denied. Use the adapter's /dev/cu.* name, and allow the accessory and its driver in System Settings, Privacy & Security.";
    return 'permission denied. Let the user that runs Node-RED read and write it.';
  }
  if (IN_USE.test(reason)) return inUseBy('', platform);
  if (/inappropriate ioctl|is a directory/i.test(reason)) return 'it is not a serial port. Check the name.';
  return `${reason}. Check that it is a serial port and that the reader is plugged in.`;
}

export function explainOpenFailure(
  path: string,
  error: unknown,
  platform = process.platform,
): StrongLinkError {
  return new StrongLinkError('DISCONNECTED', `Cannot open ${path}: ${cureFor(messageOf(error), platform)}`);
}

interface Tunable {
  get(): Promise<object>;
  set(flags: { lowLatency: boolean; dtr: boolean; rts: boolean }): Promise<void>;
}

/**
 * Without it an FTDI adapter holds each reply for up to 16 ms. The call also writes DTR and RTS, so they are given
 * as Linux leaves them on opening: raised. Pseudo-terminals and many drivers refuse it.
 */
export async function askForLowLatency(binding: Tunable): Promise<void> {
  try {
    const status = await binding.get();
    if ('lowLatency' in status && !status.lowLatency)
      await binding.set({ lowLatency: true, dtr: true, rts: true });
  } catch {
    // The port works without it.
  }
}

export function serialPort(path: string): Port {
  let retryDelay = 0;
  let briefOpenings = 0;
  return {
    name: path,
    get retryDelay() {
      return retryDelay;
    },
    identity() {
      try {
        return realpathSync(path);
      } catch {
        return /^COM\d+$/i.test(path) ? path.toUpperCase() : path;
      }
    },
    async open(events, { baud: baudRate }) {
      const { platform } = process;
      const holder = platform === 'linux' ? await lockHolderOf(path) : undefined;
      if (holder !== undefined) {
        retryDelay = WHILE_LOCKED;
        throw new StrongLinkError('DISCONNECTED', `Cannot open ${path}: ${inUseBy(holder, platform)}`);
      }
      const binding = await SerialPort.binding.open({ path, baudRate }).catch((error: unknown) => {
        // Such a lock is met only by opening the port, which may disturb its holder.
        retryDelay = IN_USE.test(messageOf(error)) ? doubled(retryDelay) : 0;
        briefOpenings = 0;
        throw explainOpenFailure(path, error);
      });
      const delayBefore = retryDelay;
      const openedAt = performance.now();
      const lost = (): void => {
        briefOpenings = performance.now() - openedAt < BRIEF ? briefOpenings + 1 : 0;
        if (briefOpenings > BRIEF_OPENINGS_ALLOWED) retryDelay = doubled(delayBefore);
        events.lost();
      };
      const watched = { ...events, lost };
      retryDelay = 0;
      if (platform === 'linux') await askForLowLatency(binding);
      return {
        write: 'poller' in binding ? startPolledIo(binding, watched) : startAwaitedIo(binding, watched),
        setBaud: (baud) => binding.update({ baudRate: baud }),
        close: () => binding.close(),
      };
    },
  };
}
