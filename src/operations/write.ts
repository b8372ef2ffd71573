import { chunksOf, padded } from '../base/bytes';
import { badInput, needsConfirm, unsupported } from '../base/errors';
import type { BlockRole, Layout } from '../tags/layout';
import { locateBlocks, writeInOrder } from './blocks';
import type { KeyChange } from '../memory/tag-memory';
import { inSafeOrder } from '../memory/write-order';
import type { BlockData } from './read';
import type { TagSession } from './with-tag';

export interface WriteRequest {
  block: number;
  data: Buffer;
  pad?: boolean;
  /** The data is text, which never belongs in the special blocks that it may run into. */
  isText?: boolean;
  skipTrailers?: boolean;
  confirm?: boolean;
}

const SPECIAL_ROLES: Record<Exclude<BlockRole, 'data' | 'manufacturer' | 'reserved'>, string> = {
  trailer: 'a sector trailer, which holds keys and access bits',
  lock: 'a block of lock bits',
  otp: 'a one-time programmable block',
  counter: 'a one-way counter',
  config: 'a configuration block',
  key: 'a key',
  unknown: 'which on this chip is not known to be data, and may hold lock bits or settings',
};

function checkRoles(blocks: number[], layout: Layout, { confirm, isText }: WriteRequest): void {
  const startsInData = layout.roleOf(blocks[0]) === 'data';
  for (const block of blocks) {
    const role = layout.roleOf(block);
    if (role === 'data' || role === 'reserved') continue;
    if (role === 'manufacturer')
      throw badInput(`Block ${block} holds the manufacturer's data, and is never written.`);
    const what = `block ${block}, ${SPECIAL_ROLES[role]}`;
    const overrun = startsInData ? `If the data is only too long, make it end at block ${block - 1}.` : '';
    const advice =
      role === 'trailer'
        ? 'To write data round the trailers, set skipTrailers instead.'
        : `${layout.doubt ?? ''} ${overrun}`.trim();
    if (!confirm) throw needsConfirm(`Writing ${what},`, advice);
    if (isText && startsInData) throw badInput(`The text runs into ${what}. Nothing was written. ${advice}`);
  }
}

export async function writeBlocks(session: TagSession, request: WriteRequest): Promise<BlockData> {
  const { block, pad, skipTrailers } = request;
  const { blockSize } = session.memory();
  if (request.data.length === 0) throw badInput('data is empty.');
  if (request.data.length % blockSize !== 0 && !pad) {
    throw badInput(
      `data has ${request.data.length} bytes, and this tag has blocks of ${blockSize}. Give whole blocks, or set pad to fill the last with zeros.`,
    );
  }
  const data = padded(request.data, blockSize);
  const chunks = chunksOf(data, blockSize);
  const { blocks, layout } = await locateBlocks(
    session,
    { block, count: chunks.length, skipTrailers },
    'write',
  );
  checkRoles(blocks, layout, request);
  if (data.length > request.data.length && layout.roleOf(blocks[blocks.length - 1]) !== 'data') {
    throw badInput(
      `Block ${blocks[blocks.length - 1]} is no data block, so it must be given whole and not padded.`,
    );
  }
  const writes = blocks.map((each, at) => ({ block: each, data: chunks[at] }));
  await writeInOrder(session, inSafeOrder(writes, layout));
  return { uid: session.tag.uid, block, count: chunks.length, blockSize, data };
}

/** The result holds no key. */
export async function changeKey(
  session: TagSession,
  change: KeyChange,
  confirm: boolean,
): Promise<Omit<BlockData, 'data'>> {
  const memory = session.memory();
  if (!memory.changeKey)
    throw unsupported(
      `A tag of type ${session.tag.type} has no key. Mifare Classic, Ultralight C and EV1, NTAG, AT88RF020 and SHC1102 have.`,
    );
  if (!confirm)
    throw needsConfirm('Changing keys or access rights', 'Keep the new keys safe: nothing can recover them.');
  return { uid: session.tag.uid, ...(await memory.changeKey(change)), blockSize: memory.blockSize };
}
