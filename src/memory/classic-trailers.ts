import { isAllZero } from '../base/bytes';
import { badData, badInput, StrongLinkError } from '../base/errors';
import { failureOf } from '../link/failure';
import type { ClassicAccess } from '../readers/card';
import {
  ACCESS_PRESETS,
  decodeAccess,
  joinTrailer,
  splitTrailer,
  trailerRights,
  type Trailer,
  type TrailerRights,
} from '../tags/access-bits';
import { sectorOf, trailerOf, type KeyType } from '../tags/classic';
import type { ClassicLogin } from './classic-login';
import type { Change } from './settle';
import type { KeyChange, TagMemory } from './tag-memory';

const KEY_LENGTH = 6;

export type ClassicChange = Omit<Change, 'failureCode' | 'recover'>;

/** What the trailers need of the memory that they are part of. */
interface Sectors extends Pick<TagMemory, 'layout'> {
  readonly classic: ClassicAccess;
  readonly login: ClassicLogin;
  read(block: number): Promise<Buffer>;
  settle(change: ClassicChange): Promise<void>;
}

function rightsIn({ access }: Trailer): TrailerRights | undefined {
  const conditions = decodeAccess(access);
  return conditions && trailerRights(conditions);
}

/** Refuses a trailer that would kill its sector, or that was read from a card with its keys hidden. */
export function vetTrailer(block: number, data: Buffer): void {
  const trailer = splitTrailer(data);
  const rights = rightsIn(trailer);
  const cure =
    'To change keys or access, set target to key; to write data round the trailers, set skipTrailers.';
  if (!rights) {
    throw badInput(
      `Block ${block} is a sector trailer, and these access bits are inconsistent: they would destroy the sector. ${cure}`,
    );
  }
  if (isAllZero(trailer.keyA) || (rights.readKeyB === '' && isAllZero(trailer.keyB))) {
    throw badInput(
      `Block ${block} is a sector trailer, and a key in this data is all zeros, which is how a card hides it when read. ${cure}`,
    );
  }
}

function hasSameBits(a: Trailer, b: Trailer): boolean {
  return a.access.equals(b.access) && a.gpb === b.gpb;
}

/** Sector trailers. A card hides their keys, so they are verified by logging in. */
export class ClassicTrailers {
  constructor(private readonly memory: Sectors) {}

  /** The keys of a sector that can be found: by logging in, or for key B by reading it. `held` is its trailer. */
  async keysOf(sector: number, held: Buffer): Promise<Partial<Record<KeyType, Buffer>>> {
    const trailer = splitTrailer(held);
    const find = async (type: KeyType): Promise<Buffer | undefined> =>
      (await this.memory.login.find(trailerOf(sector), type))?.bytes;
    return { A: await find('A'), B: rightsIn(trailer)?.readKeyB ? trailer.keyB : await find('B') };
  }

  async changeKeys({ block, key, keyB, access }: KeyChange): Promise<{ block: number; count: number }> {
    if (block === undefined)
      throw badInput('block is missing: give any block of the sector whose keys are to change.');
    if ([key, keyB].some((bytes) => bytes && bytes.length !== KEY_LENGTH)) {
      throw badInput(`A new key of a Mifare Classic must be ${KEY_LENGTH} bytes long.`);
    }
    const { blockCount } = await this.memory.layout();
    if (block >= blockCount)
      throw badInput(`This card has blocks 0 to ${blockCount - 1}, and no block ${block}.`);
    const sector = sectorOf(block);
    const held = await this.memory.read(trailerOf(sector));
    const known = key && keyB ? {} : await this.keysOf(sector, held);
    const keys = { keyA: key ?? known.A, keyB: keyB ?? known.B };
    if (!keys.keyA || !keys.keyB) {
      const missing = keys.keyA ? 'keyB' : 'keyA';
      throw badInput(
        `The card writes both keys at once, and its present ${missing} is not known. Give ${missing} too.`,
      );
    }
    const trailer = {
      ...splitTrailer(held),
      keyA: keys.keyA,
      keyB: keys.keyB,
      ...(access && { access: ACCESS_PRESETS[access] }),
    };
    // A readable key B may be any six bytes of data. Once hidden, it is the only key that can change the trailer.
    if (!keyB && rightsIn(trailer)?.readKeyB === '' && !this.memory.login.knows(keys.keyB)) {
      throw badInput(
        `The access ${access} hides key B, and the card's present one is not known to you. Give keyB too.`,
      );
    }
    await this.write(trailerOf(sector), joinTrailer(trailer), held);
    return { block: trailerOf(sector), count: 1 };
  }

  async write(block: number, data: Buffer, held?: Buffer): Promise<void> {
    const { classic, login } = this.memory;
    const wanted = splitTrailer(data);
    if (!rightsIn(wanted)) vetTrailer(block, data);
    const present = splitTrailer(held ?? (await this.memory.read(block)));
    const rights = rightsIn(present);
    if (!rights) throw badData(`The access bits in block ${block} are inconsistent.`, { block });

    // A card that may write only part of a trailer silently drops the rest, so that is ruled out first.
    const bitsAreStuck = rights.writeBits === '' && !hasSameBits(present, wanted);
    if (
      bitsAreStuck ||
      (rights.writeKeys === '' &&
        !(await this.holds(block, { ...present, keyA: wanted.keyA, keyB: wanted.keyB })))
    ) {
      const what = bitsAreStuck ? 'access bits' : 'keys';
      throw new StrongLinkError(
        'WRITE_FAILED',
        `The ${what} of sector ${sectorOf(block)} can no longer be changed.`,
        { block },
      );
    }
    const writer = rights.writeKeys || rights.writeBits;
    if (writer === '') return;
    const oldKey = await login.find(block, writer);
    if (!oldKey) {
      const message = `Only key ${writer} may change the trailer of sector ${sectorOf(block)}, and no given key is it.`;
      throw new StrongLinkError('AUTH_FAILED', message, { block, sector: sectorOf(block) });
    }
    await this.memory.settle({
      what: `Writing the trailer of sector ${sectorOf(block)}`,
      details: { block },
      send: async () => failureOf(await classic.write(block, data)) ?? false,
      // A second look, because one missed login must not report the new keys as not there.
      isApplied: async () =>
        (await this.holds(block, wanted)) ||
        (await this.holds(block, wanted)) ||
        ((await login.tryKey(block, oldKey)) ? false : undefined),
    });
    login.adopt(wanted.keyA, wanted.keyB);
  }

  private async holds(block: number, wanted: Trailer): Promise<boolean> {
    const { login } = this.memory;
    if (!(await login.tryKey(block, { type: 'A', bytes: wanted.keyA }))) return false;
    // The read may have to log in again.
    login.adopt(wanted.keyA);
    const held = splitTrailer(await this.memory.read(block));
    if (!hasSameBits(held, wanted)) return false;
    return rightsIn(held)?.readKeyB
      ? held.keyB.equals(wanted.keyB)
      : login.tryKey(block, { type: 'B', bytes: wanted.keyB });
  }
}
