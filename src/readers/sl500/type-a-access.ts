import { createCipheriv, createDecipheriv } from 'node:crypto';
import { StrongLinkError } from '../../base/errors';
import type { Channel } from '../../link/channel';
import { dataOf, failed, failureOf } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import { isClassicType, type ClassicType } from '../../tags/classic';
import { speaksApdu } from '../../tags/iso14443a';
import { SMALL_CHIPS } from '../../tags/small-chips';
import { familyOf, type Tag } from '../../tags/tag';
import { PASSWORD_LENGTH } from '../../tags/type2';
import type { ApduAccess, CardAccess, ClassicAccess, PageAccess, SimpleAccess } from '../card';
import type { FinderTools } from './finder';
import type { Identity } from './type-a-identify';

const PWD_AUTH = 0x1b;

function loginCaveatOf({ uid }: Tag, { mayBeType2 }: Identity): string | undefined {
  if (uid.length === 8) return undefined;
  const caveat = 'An SL500 may be unable to log in to a Classic with a 7-byte UID.';
  return mayBeType2
    ? `${caveat} This may also be an NTAG whose password protects page 0, which looks the same to this reader and needs an SL500F.`
    : caveat;
}

function classicAccess(channel: Channel, type: ClassicType, loginCaveat: string | undefined): ClassicAccess {
  return {
    type,
    sizeIsCertain: true,
    loginCaveat,
    login: (block, key) =>
      channel.ask(commands.login, { keyType: key.type, block, key: key.bytes }).then(failureOf),
    read: (block) => channel.ask(commands.readBlock, { block }).then(dataOf),
    write: (block, data) => channel.ask(commands.writeBlock, { block, data }).then(failureOf),
    changeValue: (direction, block, amount) =>
      channel.ask(commands[direction], { block, amount }).then(failureOf),
    copyValue: async (block, to) =>
      failureOf(await channel.ask(commands.restore, { block })) ??
      failureOf(await channel.ask(commands.transfer, { block: to })),
  };
}

/** The challenge decrypted, rotated left by a byte and encrypted again: single blocks of two-key 3DES. */
function answerChallenge(challenge: Buffer, key: Buffer): Buffer {
  const plain = createDecipheriv('des-ede', key, null).setAutoPadding(false).update(challenge);
  const rotated = Buffer.concat([plain.subarray(1), plain.subarray(0, 1)]);
  return createCipheriv('des-ede', key, null).setAutoPadding(false).update(rotated);
}

function pageAccess(channel: Channel, { chip, gaveVersion = false }: Identity): PageAccess {
  // A chip that gave its version did so by pass-through, which the password needs too.
  const takesPassword = gaveVersion && (!chip || chip.secret?.length === PASSWORD_LENGTH);
  return {
    chip,
    isUnlisted: gaveVersion && !chip,
    read: (page) => channel.ask(commands.readBlock, { block: page }).then(dataOf),
    write: (page, data) => channel.ask(commands.writePage, { page, data }).then(failureOf),
    ultralightC: {
      async login(key) {
        const challenge = await channel.ask(commands.ultralightCChallenge, {});
        if (failed(challenge)) return challenge;
        return failureOf(
          await channel.ask(commands.ultralightCAnswer, { data: answerChallenge(challenge.data, key) }),
        );
      },
      changeKey: (key) => channel.ask(commands.ultralightCChangeKey, { key }).then(failureOf),
    },
    givePassword: takesPassword
      ? (password) =>
          channel.ask(commands.transceive, { data: Buffer.of(PWD_AUTH, ...password) }).then(failureOf)
      : undefined,
  };
}

function shc1102Access(channel: Channel): SimpleAccess {
  return {
    chip: SMALL_CHIPS.shc1102,
    login: (key) => channel.ask(commands.shc1102Login, { key }).then(failureOf),
    read: (block) => channel.ask(commands.shc1102Read, { block }).then(dataOf),
    write: (block, data) => channel.ask(commands.shc1102Write, { block, data }).then(failureOf),
  };
}

function apduAccess(channel: Channel, { uid }: Tag, onSession: () => void): ApduAccess {
  const reset = uid.length === 8 ? commands.resetCard : commands.resetDesfire;
  return {
    async open() {
      await channel.ask(commands.halt, {});
      onSession();
      let card = await channel.ask(reset, { cards: 'all' });
      if (failed(card)) card = await channel.ask(reset, { cards: 'all' });
      if (failed(card) || card.uid === uid) return failureOf(card);
      throw new StrongLinkError('WRONG_TAG', `The card ${card.uid} answered in place of ${uid}.`, {
        wanted: uid,
        found: [card.uid],
      });
    },
    exchange: (data) => channel.ask(commands.apdu, { data }).then(dataOf),
  };
}

export function typeAAccess(
  { channel, capabilities }: FinderTools,
  tag: Tag,
  identity: Identity,
  onSession: () => void,
): CardAccess {
  const { type, sak } = tag;
  if (isClassicType(type)) return { classic: classicAccess(channel, type, loginCaveatOf(tag, identity)) };
  if (familyOf(type) === 'type2') return { pages: pageAccess(channel, identity) };
  if (type === 'shc1102')
    return capabilities.families.includes('shc1102') ? { simple: shc1102Access(channel) } : {};
  const passesApdus = capabilities.families.includes('smartcard') && (sak === undefined || speaksApdu(sak));
  return passesApdus ? { apdu: apduAccess(channel, tag, onSession) } : {};
}
