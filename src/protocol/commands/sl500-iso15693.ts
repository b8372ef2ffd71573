import { command, onlyOn } from '../command';
import { bytes, bytesBetween, count, inventory, longUid, orElse, rest, u8 } from '../fields';
import { systemInfo } from '../system-info';
import { always } from './key-places';

/** Bits of the byte that the manual calls "model". */
export const ADDRESSED = 0x02;
export const OPTION = 0x04;

const uid = longUid;
const addressed = { flags: orElse(u8, ADDRESSED), uid };

export const vicinityCommands = onlyOn(['SL500D', 'SL500F'], {
  inventory: command({
    code: 0x0010,
    alias: 'ISO15693_Inventorys',
    summary: 'List up to four tags',
    effect: 'reads',
    reply: { tags: inventory },
  }),
  inventoryOne: command({
    code: 0x0110,
    alias: 'ISO15693_Inventory',
    summary: 'Find a single tag',
    effect: 'reads',
    reply: { dsfid: u8, uid },
  }),
  stayQuiet: command({
    code: 0x0210,
    alias: 'ISO15693_Stay_Quiet',
    summary: 'Keep a tag out of inventories',
    effect: 'sets',
    request: { uid },
  }),
  selectTag: command({
    code: 0x0310,
    alias: 'ISO15693_Select',
    summary: 'Put a tag in the selected state',
    effect: 'sets',
    request: { uid },
  }),
  resetToReady: command({
    code: 0x0410,
    alias: 'ISO15693_Reset_To_Ready',
    summary: 'End the quiet or selected state',
    effect: 'sets',
    request: addressed,
  }),
  readBlocks: command({
    code: 0x0510,
    alias: 'ISO15693_Read',
    summary: 'Read blocks',
    effect: 'reads',
    request: { ...addressed, block: u8, count: count(15) },
    reply: { data: rest },
  }),
  writeTagBlock: command({
    code: 0x0610,
    alias: 'ISO15693_Write',
    summary: 'Write a block',
    effect: 'changes',
    request: { ...addressed, block: u8, data: bytes(4) },
  }),
  lockBlock: command({
    code: 0x0710,
    alias: 'ISO15693_Lock_Block',
    summary: 'Lock a block',
    effect: 'changes',
    permanent: true,
    request: { ...addressed, block: u8 },
  }),
  writeAfi: command({
    code: 0x0810,
    alias: 'ISO15693_Write_AFI',
    summary: 'Write the AFI',
    effect: 'changes',
    request: { ...addressed, afi: u8 },
  }),
  lockAfi: command({
    code: 0x0910,
    alias: 'ISO15693_Lock_AFI',
    summary: 'Lock the AFI',
    effect: 'changes',
    permanent: true,
    request: addressed,
  }),
  writeDsfid: command({
    code: 0x0a10,
    alias: 'ISO15693_Write_DSFID',
    summary: 'Write the DSFID',
    effect: 'changes',
    request: { ...addressed, dsfid: u8 },
  }),
  lockDsfid: command({
    code: 0x0b10,
    alias: 'ISO15693_Lock_DSFID',
    summary: 'Lock the DSFID',
    effect: 'changes',
    permanent: true,
    request: addressed,
  }),
  getSystemInfo: command({
    code: 0x0c10,
    alias: 'ISO15693_Get_System_Information',
    summary: 'Get system information',
    effect: 'reads',
    request: addressed,
    reply: { info: systemInfo },
  }),
  getSecurity: command({
    code: 0x0d10,
    alias: 'ISO15693_Get_Block_Security',
    summary: 'Get block security status, a byte a block',
    effect: 'reads',
    request: { ...addressed, block: u8, count: count(63) },
    reply: { data: rest },
  }),
  srf55vRead: command({
    code: 0x1010,
    alias: 'Srf55vp_Read',
    summary: 'Read an SRF55V page',
    effect: 'reads',
    request: { uid, page: u8 },
    reply: { data: bytes(8) },
  }),
  srf55vWrite: command({
    code: 0x1110,
    summary: 'Write an SRF55V page',
    effect: 'changes',
    request: { uid, page: u8, data: bytes(8) },
  }),
  srf55vWriteByte: command({
    code: 0x1210,
    summary: 'Write one byte of an SRF55V page',
    effect: 'changes',
    request: { uid, page: u8, offset: u8, value: u8 },
  }),
  srf55vWriteAndRead: command({
    code: 0x1310,
    summary: 'Write an SRF55V page and read it back',
    effect: 'changes',
    request: { uid, page: u8, data: bytes(8) },
    reply: { data: bytes(8) },
  }),
  srf55vInventory: command({
    code: 0x1410,
    alias: 'SRF55V_Inventorys',
    summary: 'List SRF55V tags',
    effect: 'reads',
    request: { afi: orElse(u8, 0) },
    reply: { tags: inventory },
  }),
  transceive: command({
    code: 0x0106,
    alias: 'rf_transceive',
    summary: 'Send any bytes to the tag; the reader adds the CRC',
    effect: 'changes',
    request: { data: bytesBetween(1, 250) },
    reply: { data: rest },
    mayHoldKey: always,
  }),
});

/** Pass-through of bytes that are known to change nothing, and so may be sent again. */
export const transceiveToRead: typeof vicinityCommands.transceive = {
  ...vicinityCommands.transceive,
  effect: 'reads',
};
