import type { sl015Commands } from '../../protocol/commands/sl015';
import type { Device } from '../device';
import { CODE, FLAG } from '../tags/vicinity-codes';
import { VicinityTag } from '../tags/vicinity-tag';
import type { Firmware, Handlers, Outcome } from './firmware';
import { dataOf, readCommand } from './vicinity-radio';

const NO_TAG = 0x01;
const READ_FAILED = 0x04;
const WRITE_FAILED = 0x05;
const READ_BACK_DIFFERS = 0x07;
const LOCK_FAILED = 0x11;
const UNKNOWN_COMMAND = 0xf1;

const TYPE_CODES: Record<string, number | undefined> = { 'tag-it': 0x31, 'icode-sli': 0x32 };

export function sl015Firmware(device: Device): Firmware {
  const { field, quirks, state } = device;
  /** The interpreter has seen to it that there is one. */
  const tag = (): VicinityTag => field.hearing(VicinityTag)[0];

  function send(option: boolean, code: number, ...parameters: number[]): Buffer | undefined {
    const flags = FLAG.addressed | (option ? FLAG.option : 0);
    return dataOf(tag().exchange(Buffer.of(flags, code, ...tag().wireUid, ...parameters)));
  }

  function change(code: number, ...parameters: number[]): Buffer | undefined {
    return send(tag().tag.type === 'tag-it', code, ...parameters);
  }

  function writeByte(asked: 'afi' | 'dsfid', value: number): Outcome {
    const isAfi = (asked === 'afi') !== (quirks.swapsAfiAndDsfid ?? false);
    if (!change(isAfi ? CODE.writeAfi : CODE.writeDsfid, value)) return false;
    return (isAfi ? tag().afi : tag().dsfid) === value ? Buffer.of(value) : READ_BACK_DIFFERS;
  }

  const handlers: Handlers<typeof sl015Commands> = {
    getTagInfo: {
      failure: READ_FAILED,
      run() {
        const { uidBytes, wireUid, afi, dsfid } = tag();
        const uid = quirks.uidHighFirst ? uidBytes : wireUid;
        return Buffer.of(...uid, afi, dsfid, TYPE_CODES[tag().tag.type] ?? 0);
      },
    },
    getSecurity: {
      failure: READ_FAILED,
      run: ({ block, count }) => count > 0 && send(false, CODE.security, block, count - 1),
    },
    readBlocks: {
      failure: READ_FAILED,
      run: ({ block, count }) =>
        count > 0 && count <= (quirks.maxReadBlocks ?? 16) && send(false, ...readCommand(block, count)),
    },
    writeBlock: {
      failure: WRITE_FAILED,
      run: ({ block, data }) =>
        change(CODE.write, block, ...data) &&
        (send(false, CODE.read, block)?.equals(data) ? data : READ_BACK_DIFFERS),
    },
    writeAfi: { failure: WRITE_FAILED, run: ({ afi }) => writeByte('afi', afi) },
    writeDsfid: { failure: WRITE_FAILED, run: ({ dsfid }) => writeByte('dsfid', dsfid) },
    lockBlock: { failure: LOCK_FAILED, run: ({ block }) => change(CODE.lock, block) },
    lockAfi: { failure: LOCK_FAILED, run: () => change(CODE.lockAfi) },
    lockDsfid: { failure: LOCK_FAILED, run: () => change(CODE.lockDsfid) },
    setPins({ mask, value }) {
      state.pins = (state.pins & ~mask) | (value & mask);
      return true;
    },
    setLed: ({ on }) => device.setLed(on ? 'red' : 'off'),
    reset() {
      device.restart(quirks.resetMs);
      return 'silence';
    },
  };
  return { handlers, unknownCommand: UNKNOWN_COMMAND, badRequest: UNKNOWN_COMMAND, noTag: NO_TAG };
}
