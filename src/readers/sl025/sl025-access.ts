import type { Channel } from '../../link/channel';
import { dataOf, failed, failureOf } from '../../link/failure';
import { sl025Commands as commands } from '../../protocol/commands/sl025';
import { CLASSIC_BLOCKS, isClassicType, sectorOf, type ClassicType } from '../../tags/classic';
import { familyOf, type TagType } from '../../tags/tag';
import type { Capabilities } from '../capabilities';
import type { CardAccess, ClassicAccess, PageAccess } from '../card';

const ADDRESS_OUT_OF_RANGE = 0x08;

export function sl025Classic(channel: Channel, type: ClassicType, sizeIsCertain: boolean): ClassicAccess {
  return {
    type,
    sizeIsCertain,
    loginCaveat: sizeIsCertain
      ? undefined
      : "The card may be of another type: choose the type table in the reader's settings.",
    login: (block, key) =>
      channel
        .ask(commands.login, { sector: sectorOf(block), keyType: key.type, key: key.bytes })
        .then(failureOf),
    read: (block) => channel.ask(commands.readBlock, { block }).then(dataOf),
    write: (block, data) => channel.ask(commands.writeBlock, { block, data }).then(dataOf),
    async changeValue(direction, block, amount) {
      const answer = await channel.ask(commands[direction], { block, amount });
      return failed(answer) ? answer : answer.value;
    },
    copyValue: (block, to) => channel.ask(commands.copyValue, { block, to }).then(failureOf),
  };
}

function sl025Pages(channel: Channel, { ultralightCLogin }: Capabilities): PageAccess {
  const ultralightC: PageAccess['ultralightC'] = {
    login: (key) => channel.ask(commands.ultralightCLogin, { key }).then(failureOf),
    changeKey: (key) => channel.ask(commands.ultralightCChangeKey, { key }).then(failureOf),
  };
  return {
    read: (page) => channel.ask(commands.readPage, { page }).then(dataOf),
    write: (page, data) => channel.ask(commands.writePage, { page, data }).then(dataOf),
    isOutOfReach: ({ status }) => status === ADDRESS_OUT_OF_RANGE,
    ultralightC: ultralightCLogin ? ultralightC : undefined,
  };
}

/**
 * Access for a card that is one of `types`. Pages need no login, so they are offered only to a sure Ultralight.
 * Blocks are safe to offer on suspicion: only a Classic logs in, and a smaller one has the same map.
 */
export function sl025Access(channel: Channel, types: TagType[], capabilities: Capabilities): CardAccess {
  const access: CardAccess = {};
  const classic = types
    .filter(isClassicType)
    .sort((a, b) => CLASSIC_BLOCKS[b] - CLASSIC_BLOCKS[a])
    .at(0);
  if (classic) access.classic = sl025Classic(channel, classic, types.length === 1);
  if (types.length === 1 && familyOf(types[0]) === 'type2') access.pages = sl025Pages(channel, capabilities);
  const mayBeSmartcard = types.length === 0 || types.some((type) => familyOf(type) === 'smartcard');
  if (mayBeSmartcard && capabilities.families.includes('smartcard')) {
    access.apdu = {
      open: () => channel.ask(commands.resetCard, {}).then(failureOf),
      exchange: (data) => channel.ask(commands.apdu, { data }).then(dataOf),
    };
  }
  return access;
}
