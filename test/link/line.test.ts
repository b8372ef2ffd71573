import { inVirtualTime } from '../../bench/reliability/virtual-time';
import { sl015Protocol } from '../../src/protocol/commands/sl015';
import { lineTo } from './support';

describe('a reply that is long on the wire', () => {
  it('is waited for beyond the timeout while it is arriving', () =>
    inVirtualTime(async () => {
      // 252 lock states take 268 ms at 9600 baud.
      const reply = Buffer.concat([Buffer.from('BDFF3200', 'hex'), Buffer.alloc(252), Buffer.of(0x70)]);
      const trickle = (receive) =>
        reply.forEach((byte, at) => setTimeout(() => receive(Buffer.of(byte)), at));
      const device = { connect: ({ receive }) => ({ write: () => trickle(receive), close() {} }) };
      const line = await lineTo('slow', device);
      (
        await line.exchange(sl015Protocol, { code: 0x32, data: Buffer.of(0, 252) }, 20)
      ).data.length.should.equal(252);
    }));
});
