import { StrongLinkError } from '../base/errors';
import type { Failure } from '../link/failure';
import type { ClassicAccess } from '../readers/card';
import { allows, type Allowed } from '../tags/access-bits';
import { FACTORY_KEY, KEY_TYPES, MAD_KEY, NDEF_KEY, sectorOf, type SectorKey } from '../tags/classic';
import type { MemoryContext } from './tag-memory';

const WELL_KNOWN_KEYS = [FACTORY_KEY, MAD_KEY, NDEF_KEY];
const KEY_LENGTH = 6;

function isSame(a: SectorKey, b: SectorKey): boolean {
  return a.type === b.type && a.bytes.equals(b.bytes);
}

/** Logs in to the sectors of one card, with as few tries as it can. */
export class ClassicLogin {
  private open: { sector: number; key: SectorKey } | undefined;
  private readonly given: readonly Buffer[];
  /** Keys that this operation has written, which it may use though they were not given. */
  private readonly written: Buffer[] = [];
  private lastRefusal: Failure | undefined;
  /** While a change is being checked, stopping would leave it unsettled. */
  isSettling = false;

  constructor(
    private readonly context: MemoryContext,
    private readonly classic: ClassicAccess,
  ) {
    const { keys } = context.keys;
    this.given = keys.length > 0 ? keys.filter(({ length }) => length === KEY_LENGTH) : WELL_KNOWN_KEYS;
  }

  /** After any refusal the card is asleep and logged out. */
  async recover(): Promise<void> {
    this.open = undefined;
    await this.context.card.reselect();
  }

  /** Logs in to the block's sector with a key of an allowed type. Undefined if no key does. */
  async find(block: number, allowed: Allowed = 'AB'): Promise<SectorKey | undefined> {
    const { open } = this;
    if (open?.sector === sectorOf(block) && allows(allowed, open.key.type)) return open.key;
    for (const key of this.candidates(sectorOf(block), allowed)) {
      if (await this.tryKey(block, key)) return key;
      if (!this.isSettling) this.context.checkpoint();
    }
    return undefined;
  }

  async require(block: number): Promise<SectorKey> {
    const key = await this.find(block);
    if (key) return key;
    const sector = sectorOf(block);
    const cure =
      this.context.keys.keys.length > 0
        ? 'Check key, keyType and the key ring.'
        : 'Give its key, or a key ring.';
    const message =
      `No key opens sector ${sector} (block ${block}). ${cure} ${this.classic.loginCaveat ?? ''}`.trimEnd();
    throw new StrongLinkError('AUTH_FAILED', message, { sector, block, status: this.lastRefusal?.status });
  }

  async tryKey(block: number, key: SectorKey): Promise<boolean> {
    this.open = undefined;
    const refusal = await this.classic.login(block, key);
    if (refusal) {
      this.lastRefusal = refusal;
      await this.recover();
      if (!refusal.afterLoss) return false;
      if (await this.classic.login(block, key)) return this.recover().then(() => false);
    }
    this.open = { sector: sectorOf(block), key };
    for (const name of this.hintNames(sectorOf(block))) this.context.hints.sectorKeys.set(name, key);
    return true;
  }

  /** Whether the user can be taken to have this key. */
  knows(key: Buffer): boolean {
    return [...WELL_KNOWN_KEYS, ...this.given].some((known) => known.equals(key));
  }

  adopt(...keys: Buffer[]): void {
    this.written.unshift(...keys.filter((key) => !this.written.some((known) => known.equals(key))));
  }

  /** What worked for this sector of this card, for this sector of any card, and last of all. */
  private hintNames(sector: number): string[] {
    return [`${this.context.card.tag.uid}/${sector}`, `${sector}`, 'last'];
  }

  /** A hint only changes the order: a key that this message was not given is never tried. */
  private *candidates(sector: number, allowed: Allowed): Generator<SectorKey> {
    const { keyType } = this.context.keys;
    const types = KEY_TYPES.filter((type) => allows(allowed, type) && (keyType ?? type) === type);
    const usable = this.written.length > 0 ? [...this.written, ...this.given] : this.given;
    const hinted: SectorKey[] = [];
    for (const name of this.hintNames(sector)) {
      const key = this.context.hints.sectorKeys.get(name);
      if (!key || !types.includes(key.type) || hinted.some((other) => isSame(other, key))) continue;
      if (!usable.some((bytes) => bytes.equals(key.bytes))) continue;
      hinted.push(key);
      yield key;
    }
    for (const type of types) {
      for (const bytes of usable)
        if (!hinted.some((other) => isSame(other, { type, bytes }))) yield { type, bytes };
    }
    // A key that has opened this very sector was more likely missed by the radio than changed.
    const proven = this.context.hints.sectorKeys.get(this.hintNames(sector)[0]);
    if (proven && hinted.includes(proven)) yield proven;
  }
}
