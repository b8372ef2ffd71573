// The new chips as a flow meets them.
import { bench } from '../nodes/bench';
import { unloadFlow } from '../support/flow';

describe('chips in a flow', () => {
  afterEach(unloadFlow);

  it('reads and writes past block 255', async () => {
    const { send, hexOf } = await bench({ read: {}, write: {} }, { tag: { tagType: 'st25dv64k' } });
    await send('write', { block: 2047, data: 'C0FFEE42' });
    hexOf(2047).should.equal('C0FFEE42');
    (await send('read', { block: 0, count: 2048 })).payload.data.should.endWith('00C0FFEE42');
  });

  it('places an Ultralight EV1 by the name of its chip, in any case', async () => {
    const { send } = await bench({ simulator: {}, info: {} }, { tag: null });
    await send('simulator', { tagType: 'mf0ul21' });
    (await send('info', {})).payload.should.have.properties({ type: 'mifare-ultralight', chip: 'MF0UL21' });
  });

  it('restores an SRI512 from a Proxmark file without taking its system block for data', async () => {
    const uid = 'D002180012345678';
    const { send, hexOf, chip } = await bench(
      { dump: { operation: 'restore' } },
      { tag: { tagType: 'sri512', uid } },
    );
    const blocks = Array.from({ length: 17 }, (_, block) =>
      block === 15 ? '01020304' : block === 5 ? 'FEFFFFFF' : 'FFFFFFFF',
    );
    const { payload } = await send('dump', {
      data: JSON.stringify({ FileType: '14b v2', blocks: { ...blocks } }),
    });
    payload.written.should.eql([7, 8, 9, 10, 11, 12, 13, 14, 15]);
    [hexOf(15), chip.systemBlock.toString('hex')].should.eql(['01020304', 'ffffffff']);
  });
});
