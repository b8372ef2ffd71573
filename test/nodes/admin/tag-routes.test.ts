import should from 'should';
import { helper, loadFlow, unloadFlow } from '../../support/flow';
import { until } from '../../support/rig';
import { post, recordComms } from './support';

const KEY = 'A1B2C3D4E5F6';
const hex = (text) => Buffer.from(text, 'hex');
const RING = { id: 'ring', type: 'stronglink-keys', z: undefined, wires: undefined };

describe('the routes that read tags', () => {
  const published = recordComms();
  afterEach(unloadFlow);

  async function withLockedSector() {
    const credentials = { ring: { keys: `FFFFFFFFFFFF\n${KEY}` } };
    const flow = await loadFlow({ model: 'SL025' }, [RING], { credentials });
    const { memory } = flow.simulator.place({ uid: '0A0B0C0D' });
    memory.write('private', 64);
    memory.set(hex(`${KEY}FF078069${KEY}`), 7 * 16);
    return flow;
  }

  it('list the tags, or say that the reader is not deployed', async () => {
    await withLockedSector();
    (await post('readers/reader/tags')).tags.should.match([{ uid: '0A0B0C0D' }]);
    (await post('readers/ring/tags')).error.should.match({ code: 'BAD_INPUT', message: /Deploy/ });
  });

  it('read with the chosen key ring, and publish nothing but progress', async () => {
    await withLockedSector();
    (await post('readers/reader/contents')).memory.blocks[4].role.should.equal('unreadable');
    // A sidebar's lease from an earlier test may still be reporting the live view.
    const others = () => published.filter(({ topic }) => topic !== 'stronglink/live');
    others().should.be.empty();
    const contents = await post('readers/reader/contents', { keys: 'ring', job: 'j' });
    contents.memory.blocks[4].text.should.startWith('private');
    contents.ndef.should.eql({ formatted: false });
    JSON.stringify(contents).should.not.containEql(KEY);
    others()[0].data.should.eql({ job: 'j', done: 0, total: 64 });
    for (const { data } of others()) Object.keys(data).should.eql(['job', 'done', 'total']);
  });

  it('refuse another tag, and a key ring that is not deployed', async () => {
    await withLockedSector();
    (await post('readers/reader/contents', { uid: '01020304' })).error.code.should.equal('WRONG_TAG');
    (await post('readers/reader/contents', { keys: 'new' })).error.message.should.match(/key ring.*Deploy/);
  });

  it('give the records of a tag, and its memory when they are broken', async () => {
    const { simulator } = await loadFlow({ model: 'SL500A' }, []);
    const { memory } = simulator.place({ tagType: 'ntag213' });
    memory.set(hex('0309D101055402656E4869FE'), 16);
    (await post('readers/reader/contents')).ndef.records.should.match([{ recordType: 'text', data: 'Hi' }]);
    memory[20] = 0x50;
    const broken = await post('readers/reader/contents');
    broken.ndef.error.code.should.equal('BAD_DATA');
    broken.memory.blocks.should.have.length(45);
  });

  it('give the part that a tag has', async () => {
    const { simulator } = await loadFlow({}, []);
    simulator.place({ tagType: 'mifare-desfire' });
    (await post('readers/reader/contents')).should.match({
      memory: { error: { code: 'UNSUPPORTED' } },
      ndef: { records: [] },
    });
    simulator.remove();
    simulator.place({ tagType: 'sr176' });
    const { memory, ndef } = await post('readers/reader/contents');
    memory.blocks.should.have.length(16);
    should(ndef).be.undefined();
  });

  it('stop reading when the page stops waiting', async () => {
    const { simulator, reader } = await withLockedSector();
    reader.use();
    await until(() => reader.state.phase === 'ready');
    const request = helper.request().post('/stronglink/readers/reader/contents');
    let reads = 0;
    simulator.faults.decide = ({ name }) => {
      if (name === 'readBlock' && ++reads === 1) request.abort();
      return { kind: 'delay', ms: 5 };
    };
    request.end(() => undefined);
    await until(() => reads > 0);
    await reader.run(async () => undefined);
    // Supertest closes its server only after an answer.
    request.app.close();
    reads.should.be.below(30);
  });

  it('give a dump in each format, with the keys that worked', async () => {
    await withLockedSector();
    for (const format of ['json', 'bin', 'eml', 'mct', 'nfc']) {
      const { filename, base64, unknown } = await post('readers/reader/dump', { format, keys: 'ring' });
      filename.should.equal(`0A0B0C0D.${format}`);
      const text = Buffer.from(base64, 'base64').toString(format === 'bin' ? 'hex' : 'utf8');
      text.replaceAll(' ', '').toUpperCase().should.containEql(`${KEY}FF078069${KEY}`);
      unknown.should.be.empty();
    }
    (await post('readers/reader/dump', { format: 'bin' })).unknown.should.containEql({
      block: 4,
      offset: 0,
      length: 16,
    });
    (await post('readers/reader/dump', { format: 'pdf' })).error.code.should.equal('BAD_INPUT');
  });
});
