import type { Channel } from '../../link/channel';
import { dataOf, failed, failureOf, type Failure } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import { ADDRESSED, OPTION } from '../../protocol/commands/sl500-iso15693';
import { srf55vNativeLayout, vicinityChipOf } from '../../tags/vicinity';
import type { Read, SimpleAccess, VicinityAccess } from '../card';
import type { PassThrough } from './vicinity-pass-through';
import { USUAL_BLOCK_SIZE, type Reach } from './vicinity-reach';

export function vicinityAccess(channel: Channel, { info, passThrough }: Reach): VicinityAccess {
  const { uid, blockSize = USUAL_BLOCK_SIZE } = info;
  const { optionFlag, addressing } = vicinityChipOf(uid);
  const tag = { flags: ADDRESSED, uid };

  /** The reader's own commands are the better known, so they do all that they can. */
  function wayRound(block: number, count = 1): PassThrough | undefined {
    return blockSize !== USUAL_BLOCK_SIZE || passThrough?.isWide(block, count) ? passThrough : undefined;
  }

  /** Where nobody knows whether the chip wants the option flag, a refusal without it is the way to find out. */
  async function change(
    send: (target: typeof tag, hasOption: boolean) => Promise<unknown>,
  ): Promise<Failure | undefined> {
    const withOption = { flags: ADDRESSED | OPTION, uid };
    const failure = failureOf(await send(optionFlag ? withOption : tag, optionFlag === true));
    if (!failure || failure.isLost || optionFlag !== undefined) return failure;
    // The first failure is the one to report: the tag may have acted on it before leaving.
    return failed(await send(withOption, true)) ? failure : undefined;
  }

  /** For chips without the security command: a read with the option flag starts with the same byte. */
  async function securityByReading(block: number, count: number): Read {
    const states = Buffer.alloc(count);
    for (let n = 0; n < count; n++) {
      const answer = await channel.ask(
        commands.readBlocks,
        { flags: ADDRESSED | OPTION, uid, block: block + n, count: 1 },
        blockSize + 1,
      );
      if (failed(answer)) return answer;
      states[n] = answer.data[0];
    }
    return states;
  }

  return {
    info,
    passesThrough: passThrough !== undefined,
    async refreshInfo() {
      if (passThrough && addressing === 'flagged') return passThrough.info();
      const answer = await channel.ask(commands.getSystemInfo, tag);
      return failed(answer) ? answer : answer.info;
    },
    read: (block, count) =>
      wayRound(block, count)?.read(block, count, blockSize) ??
      channel.ask(commands.readBlocks, { ...tag, block, count }, count * blockSize).then(dataOf),
    write: (block, data) =>
      change(
        (target, hasOption) =>
          wayRound(block)?.write(block, data, hasOption) ??
          channel.ask(commands.writeTagBlock, { ...target, block, data }),
      ),
    lock: (block) =>
      change(
        (target, hasOption) =>
          wayRound(block)?.lock(block, hasOption) ?? channel.ask(commands.lockBlock, { ...target, block }),
      ),
    async security(block, count) {
      if (passThrough?.isWide(block, count)) return passThrough.security(block, count);
      const answer = await channel.ask(commands.getSecurity, { ...tag, block, count }, count);
      return failed(answer) && info.afi === undefined ? securityByReading(block, count) : dataOf(answer);
    },
    writeByte: (which, value) =>
      change((target) =>
        which === 'afi'
          ? channel.ask(commands.writeAfi, { ...target, afi: value })
          : channel.ask(commands.writeDsfid, { ...target, dsfid: value }),
      ),
    lockByte: (which) =>
      change((target) => channel.ask(which === 'afi' ? commands.lockAfi : commands.lockDsfid, target)),
  };
}

export function srf55vAccess(channel: Channel, uid: string): SimpleAccess {
  return {
    chip: srf55vNativeLayout(uid),
    read: (page) => channel.ask(commands.srf55vRead, { uid, page }).then(dataOf),
    write: (page, data) => channel.ask(commands.srf55vWrite, { uid, page, data }).then(failureOf),
  };
}
