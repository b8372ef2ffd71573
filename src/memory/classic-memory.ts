import { hasCode } from '../base/errors';
import { failed, type Failure } from '../link/failure';
import type { ClassicAccess } from '../readers/card';
import {
  allows,
  dataRights,
  decodeAccess,
  splitTrailer,
  trailerRights,
  type AccessConditions,
  type Allowed,
  type DataRights,
} from '../tags/access-bits';
import { CLASSIC_TABLE, classicLayout, isTrailer, sectorOf, trailerOf, type KeyType } from '../tags/classic';
import type { Layout } from '../tags/layout';
import { ClassicLogin } from './classic-login';
import { ClassicTrailers, vetTrailer, type ClassicChange } from './classic-trailers';
import { readBackOf, settle } from './settle';
import type { KeyChange, MemoryContext, TagMemory } from './tag-memory';

type Right = keyof DataRights;

function explain(allowed: Allowed | undefined, right: Right): string {
  if (allowed === undefined)
    return 'A key B that the access bits leave readable logs in but may do nothing: use key A.';
  if (allowed === '') return `The sector's access bits let no key ${right} this block.`;
  return allowed === 'AB'
    ? 'Hold the card closer and try again.'
    : `The sector's access bits let only key ${allowed} ${right} this block.`;
}

export class ClassicMemory implements TagMemory {
  readonly blockSize = 16;
  readonly login: ClassicLogin;
  readonly trailers: ClassicTrailers;

  constructor(
    private readonly context: MemoryContext,
    readonly classic: ClassicAccess,
  ) {
    this.login = new ClassicLogin(context, classic);
    this.trailers = new ClassicTrailers(this);
  }

  layout(): Promise<Layout> {
    return Promise.resolve(classicLayout(this.classic.type));
  }

  async layoutThrough(last: number, mustExist: boolean): Promise<Layout> {
    const layout = await this.layout();
    const isInDoubt = !this.classic.sizeIsCertain && last >= CLASSIC_TABLE[0].blockCount;
    if (mustExist && isInDoubt && last < layout.blockCount) await this.login.require(last);
    return layout;
  }

  async read(block: number): Promise<Buffer> {
    await this.login.require(block);
    let answer = await this.classic.read(block);
    if (!failed(answer)) return answer;
    await this.login.recover();
    const allowed = await this.allowedTo('read', block);
    if (await this.login.find(block, allowed ?? 'AB')) {
      answer = await this.classic.read(block);
      if (!failed(answer)) return answer;
      await this.login.recover();
    }
    throw answer
      .toError('READ_FAILED', `Reading block ${block} failed`, { block })
      .adding(explain(allowed, 'read'), {});
  }

  vet(block: number, data: Buffer): void {
    if (isTrailer(block)) vetTrailer(block, data);
  }

  write(block: number, data: Buffer): Promise<void> {
    if (isTrailer(block)) return this.trailers.write(block, data);
    return this.change(block, 'write', {
      what: `Writing block ${block}`,
      details: { block },
      send: () => this.classic.write(block, data).then(readBackOf(data)),
      isApplied: async () => (await this.read(block)).equals(data),
    });
  }

  changeKey(change: KeyChange): Promise<{ block: number; count: number }> {
    return this.trailers.changeKeys(change);
  }

  /**
   * Makes a change to a data block. It is sent a second time only if the card refused it, is seen to be
   * unchanged, and has access bits that forbid it to the first key and allow it to the other.
   */
  async change(block: number, right: Right, change: ClassicChange): Promise<void> {
    const { type } = await this.login.require(block);
    const wasForbidden = async (): Promise<boolean> => {
      const allowed = await this.allowedTo(right, block);
      // Only a key B that may do nothing at all is denied the access bits.
      return allowed === undefined ? type === 'B' && !change.isCumulative : !allows(allowed, type);
    };
    try {
      await this.settle({ ...change, advice: '', wasForbidden });
    } catch (error) {
      if (!hasCode(error, 'WRITE_FAILED')) throw error;
      const obstacle =
        error.cause.status === undefined ? explain('AB', right) : await this.useOtherKey(block, right, type);
      if (obstacle) throw error.adding(obstacle, {});
      await this.settle(change);
    }
  }

  async settle(change: ClassicChange): Promise<void> {
    this.login.isSettling = true;
    try {
      await settle(this.context.card, {
        ...change,
        failureCode: 'WRITE_FAILED',
        recover: () => this.login.recover(),
      });
    } finally {
      this.login.isSettling = false;
    }
  }

  /** Logs in with the key that has the right, or says why there is none. */
  private async useOtherKey(block: number, right: Right, refused: KeyType): Promise<string | undefined> {
    const allowed = await this.allowedTo(right, block);
    if (allowed === undefined) return explain(allowed, right);
    if (allows(allowed, refused)) return explain('AB', right);
    return (await this.login.find(block, allowed)) ? undefined : explain(allowed, right);
  }

  private async allowedTo(right: Right, block: number): Promise<Allowed | undefined> {
    const conditions = await this.conditionsOf(trailerOf(sectorOf(block)));
    return (
      conditions &&
      (isTrailer(block) ? trailerRights(conditions).readBits : dataRights(conditions, block)[right])
    );
  }

  /** Key A can always read the access bits; key B only sometimes. */
  private async conditionsOf(trailer: number): Promise<AccessConditions | undefined> {
    for (const allowed of ['AB', 'A'] as const) {
      if (!(await this.login.find(trailer, allowed))) continue;
      const answer: Buffer | Failure = await this.classic.read(trailer);
      if (!failed(answer)) return decodeAccess(splitTrailer(answer).access);
      await this.login.recover();
    }
    return undefined;
  }
}
