import { inVirtualTime } from '../../bench/reliability/virtual-time';
import { Channel } from '../../src/link/channel';
import { sl015Commands, sl015Protocol } from '../../src/protocol/commands/sl015';
import { failureOf } from '../support/rig';
import { lineTo } from './support';

const HARMLESS = [
  { code: 0x31, data: Buffer.alloc(0) },
  { code: 0x32, data: Buffer.of(0, 1) },
];
const READ_BLOCK_4 = 'BA0433040188';
const TAG_INFO = 'BA023189';
const NO_TAG = 'BD0331018E';
const FOUR_BYTES = 'BD073300010203048D';
const TWO_BYTES = 'BD053300010288';

/** A reader that gives these replies in turn, whatever it is asked. */
async function scripted(replies) {
  const sent = [];
  const device = {
    connect: ({ receive }) => ({
      write(bytes) {
        sent.push(bytes.toString('hex').toUpperCase());
        const reply = replies.shift();
        if (reply) setImmediate(() => receive(Buffer.from(reply, 'hex')));
      },
      close() {},
    }),
  };
  const line = await lineTo('scripted', device);
  const channel = new Channel(line, sl015Protocol, { timeout: 500, harmless: () => HARMLESS });
  return { sent, read: () => channel.ask(sl015Commands.readBlocks, { block: 4, count: 1 }, 4) };
}

describe('a channel', () => {
  it('discards everything up to the answer to its harmless command', () =>
    inVirtualTime(async () => {
      const { sent, read } = await scripted(['', `BD0733000909090989${NO_TAG}`, FOUR_BYTES]);
      (await read()).data.should.eql(Buffer.of(1, 2, 3, 4));
      sent.should.eql([READ_BLOCK_4, TAG_INFO, READ_BLOCK_4]);
    }));

  it('asks again after the status for a damaged request, which has no code', () =>
    inVirtualTime(async () => {
      const { sent, read } = await scripted(['BD0300F04E', NO_TAG, FOUR_BYTES]);
      const start = performance.now();
      (await read()).data.length.should.equal(4);
      (performance.now() - start).should.be.below(100);
      sent.should.eql([READ_BLOCK_4, TAG_INFO, READ_BLOCK_4]);
    }));

  it('never returns a reply of the wrong length, and says so if that is all it gets', () =>
    inVirtualTime(async () => {
      const { read } = await scripted([TWO_BYTES, NO_TAG, TWO_BYTES, NO_TAG, TWO_BYTES]);
      (await failureOf(read())).should.match({
        code: 'COMMAND_FAILED',
        message: /command 33 on scripted has 2 bytes/,
      });
    }));
});
