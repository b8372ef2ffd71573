// The simulated readers' own process, so that they take no time from the one being measured.
import { servePty, type PtyReader } from '../../scripts/pty-reader';
import type { Model } from '../../src/protocol/models';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import type { SimulatedTagType } from '../../src/simulator/tag-types';
import { now } from './clock';

const slots = new Map<
  string,
  { simulator: SimulatedReader; pty: PtyReader; requests: number; commands: string[] }
>();
const KEPT_COMMANDS = 100;
const FIRST_USER_BYTE = 16;

function slotAt(path: string): NonNullable<ReturnType<typeof slots.get>> {
  const slot = slots.get(path);
  if (!slot) throw new Error(`There is no reader at ${path}.`);
  return slot;
}

const calls = {
  /** Gives the port. */
  add(model: Model, options: { baud?: number; isDead?: boolean }): string {
    const simulator = new SimulatedReader({ model, baud: options.baud, wireTime: true });
    const slot = {
      simulator,
      pty: servePty(simulator, { precise: true }),
      requests: 0,
      commands: [] as string[],
    };
    simulator.faults.silent = options.isDead ?? false;
    simulator.onRequest = ({ name = '' }) => {
      slot.requests++;
      if (slot.commands.length < KEPT_COMMANDS) slot.commands.push(name);
    };
    slots.set(slot.pty.path, slot);
    return slot.pty.path;
  },
  /** Replaces whatever was there, and gives the moment. `pages` is hex for a Type 2 tag's user pages. */
  place(path: string, tagType: SimulatedTagType, uid: string, pages?: string): number {
    calls.remove(path);
    const slot = slotAt(path);
    const { memory } = slot.simulator.place({ tagType, uid });
    if (pages) memory.write(pages, FIRST_USER_BYTE, 'hex');
    slot.commands = [];
    return now();
  },
  /** Gives the moment. */
  remove(path: string): number {
    slotAt(path).simulator.remove();
    return now();
  },
  /** The first that were heard since a tag was placed. */
  commands: (path: string): string[] => slotAt(path).commands,
  requests: (path: string): number => slotAt(path).requests,
  clear(): void {
    for (const { pty } of slots.values()) pty.close();
    slots.clear();
  },
};

export type RackCalls = typeof calls;

process.on('message', ({ id, name, args }: { id: number; name: keyof RackCalls; args: unknown[] }) => {
  process.send?.({ id, result: (calls[name] as (...given: unknown[]) => unknown)(...args) });
});
process.on('disconnect', () => calls.clear());
