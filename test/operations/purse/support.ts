import { MemoryJournal } from '../../../bench/reliability/memory-journal';
import { RecentMap } from '../../../src/base/recent-map';
import { Ledger } from '../../../src/operations/purse/ledger';
import { usePurse } from '../../../src/operations/purse/purse';
import { timed } from '../../support/timed-rig';

export const MODELS = ['SL013', 'SL025', 'SL500L'];
export const [BALANCE, BACKUP, LABEL, TRAILER] = [4, 5, 6, 7];
export const [KEY_A, KEY_B] = ['A1A2A3A4A5A6', 'B1B2B3B4B5B6'].map((hex) => Buffer.from(hex, 'hex'));
export const GARBAGE = Buffer.alloc(16, 0x5c);
/** "SL-PURSE", version 1, ready, serial 01020304. */
export const READY = Buffer.from('534C2D505552534501FE010102030489', 'hex');

/** A value block as the datasheet gives it. */
export function valueBlock(value, address = BALANCE) {
  const block = Buffer.from([...Array(12).fill(0), address, ~address, address, ~address]);
  [value, ~value, value].forEach((word, at) => block.writeInt32LE(word, at * 4));
  return block;
}

/** The balance and the backup of sector 1, with undefined for one that is no value block. */
export function valuesOn(card) {
  return [BALANCE, BACKUP].map((number) => {
    const block = card.memory.subarray(number * 16, number * 16 + 16);
    return block.equals(valueBlock(block.readInt32LE(), block[12])) ? block.readInt32LE() : undefined;
  });
}

/** Each is a number, or the block's bytes. */
export function putPurse(card, balance, backup = balance) {
  const blocks = [balance, backup].map((held) => (Buffer.isBuffer(held) ? held : valueBlock(held)));
  card.memory.set(Buffer.concat([...blocks, READY]), BALANCE * 16);
}

export function wipe(card) {
  card.memory.fill(0, BALANCE * 16, (LABEL + 1) * 16);
}

/** Key A reads and debits; key B does everything. */
export function protect(card) {
  card.memory.set([...KEY_A, 0x08, 0x77, 0x8f, 0x69, ...KEY_B], TRAILER * 16);
}

export const debit = (amount, more = {}) => ({ operation: 'debit', amount, ...more });
export const credit = (amount, more = {}) => ({ operation: 'credit', amount, ...more });
export const create = (amount, more = {}) => ({ operation: 'create', amount, ...more });
export const balance = { operation: 'balance' };
/** With what a purse of 1000, or for create a blank card, then holds. */
export const CHANGES = [
  [create(1000), 1000],
  [credit(150), 1150],
  [debit(150), 850],
];

/** A Node-RED with a journal of its own. `ask` puts the card back first. */
export function tillOn(rig, entries = [], options = {}) {
  const journal = new MemoryJournal(entries);
  const warnings = [];
  const ledger = new Ledger(journal, entries, { warn: (text) => warnings.push(text), ...options });
  function ask(request, { keys = [], forgetsKeys = false, ...target } = {}) {
    rig.simulator.place(rig.chip);
    const work = (session) => {
      // So that a request always takes the same exchanges.
      if (forgetsKeys) session.hints.sectorKeys = new RecentMap(8);
      return usePurse(session, { ledger, reader: 'till' }, { sector: 1, ...request });
    };
    return rig.use(request === balance ? 'read' : 'change', work, { keys: { keys }, ...target });
  }
  return { journal, ledger, warnings, ask };
}

/** A test in virtual time, with a till and a card that holds 1000. */
export function atTill(model, test) {
  return timed({ model, tagType: 'mifare-classic-1k', settings: { model } }, (rig) => {
    putPurse(rig.chip, 1000);
    return test({ ...rig, ...tillOn(rig), rig, values: () => valuesOn(rig.chip) });
  });
}
