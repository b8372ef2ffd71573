import { range } from '../../src/base/bytes';
import { loadFlow, unloadFlow } from '../support/flow';
import { failureOf } from '../support/rig';

const dump = (id, config = {}) => ({ id, type: 'stronglink-dump', ...config });
const NODES = [dump('backup'), dump('restorer', { operation: 'restore' })];
const OWN = '0123456789AB';

async function withCard(nodes = NODES) {
  const flow = await loadFlow({ model: 'SL032' }, nodes);
  const tag = flow.simulator.place({ tagType: 'mifare-classic-mini', uid: 'CAFE0001' });
  tag.memory.write('kept for later', 64);
  return { ...flow, tag };
}

describe('the dump node', () => {
  afterEach(unloadFlow);

  it('gives a JSON file by default, ready for a Write File node', async () => {
    const { send } = await withCard();
    const msg = await send('backup', Date.now());
    msg.should.have.properties({ filename: 'CAFE0001.json', unknown: [] });
    JSON.parse(msg.payload).blocks[3].should.equal('FFFFFFFFFFFFFF078069FFFFFFFFFFFF');
  });

  for (const format of ['json', 'bin', 'eml', 'mct', 'nfc']) {
    it(`restores its own ${format} file, in each form that a flow gives it`, async () => {
      const { tag, send, ask } = await withCard();
      const original = Buffer.from(tag.memory);
      const { payload, filename } = await send('backup', { format });
      [filename, Buffer.isBuffer(payload)].should.eql([`CAFE0001.${format}`, format === 'bin']);
      const forms = [payload, Buffer.from(payload), Buffer.from(payload).toJSON(), { data: payload }];
      for (const form of format === 'json' ? [...forms, JSON.parse(payload)] : forms) {
        tag.memory.fill(0, 64, 80);
        (await ask('restorer', form)).should.have.properties({
          uid: 'CAFE0001',
          skipped: [0, 3, 7, 11, 15, 19],
        });
        tag.memory.should.eql(original);
      }
    });
  }

  it('lists the unknown bytes that a format cannot mark', async () => {
    const { tag, send } = await withCard();
    tag.memory.write(`${OWN}FF078069${OWN}`, 7 * 16, 'hex');
    const unknown = range(4, 4).map((block) => ({ block, offset: 0, length: 16 }));
    (await send('backup', { format: 'bin' })).unknown.should.eql(unknown);
    const marked = await send('backup', { format: 'json' }, { unknown });
    [marked.unknown, JSON.parse(marked.payload).blocks[4]].should.eql([[], '?'.repeat(32)]);
    (await send('backup', { format: 'eml', key: OWN })).payload.should.containEql(`${OWN}FF078069${OWN}`);
  });

  it('writes trailers with confirm', async () => {
    const { tag, ask } = await withCard();
    const data = (await ask('backup', { format: 'mct' })).replace('FFFFFFFFFFFFFF07', `${OWN}FF07`);
    (await ask('restorer', { data, confirm: true })).skipped.should.eql([0]);
    tag.memory.toString('hex', 48, 54).should.equal(OWN.toLowerCase());
  });

  it('refuses a Proxmark key file, which has the size of an Ultralight C', async () => {
    const { simulator, ask } = await loadFlow({ model: 'SL032' }, NODES);
    const { memory } = simulator.place({ tagType: 'mifare-ultralight-c' });
    const before = Buffer.from(memory);
    const error = await failureOf(ask('restorer', { data: Buffer.alloc(192, 0xff), confirm: true }));
    error.should.match({ code: 'BAD_INPUT', message: /Proxmark key file/ });
    memory.should.eql(before);
  });

  it('refuses a broken file without waiting for a tag, and a format that cannot hold the tag', async () => {
    const { simulator, ask } = await loadFlow({ model: 'SL032' }, NODES);
    const broken = { data: '+Sector: 0\nXYZ', wait: 60000 };
    (await failureOf(ask('restorer', broken))).should.match({ code: 'BAD_INPUT', cause: { line: 2 } });
    (await failureOf(ask('restorer', {}))).should.match({ code: 'BAD_INPUT', message: /data/ });
    simulator.place({ tagType: 'ntag213' });
    (await failureOf(ask('backup', { format: 'mct' }))).code.should.equal('UNSUPPORTED');
  });
});
