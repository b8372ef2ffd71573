import { helper, loadFlow, unloadFlow } from '../../support/flow';
import { post } from './support';

const [A, B] = ['04AAAAAAAAAAAA', '04BBBBBBBBBBBB'];
const ask = (route, body?) => post(`readers/reader/${route}`, body);

describe('the routes that change tags', () => {
  let simulator;
  beforeEach(async () => ({ simulator } = await loadFlow({ model: 'SL032', timeout: 1000 }, [])));
  afterEach(unloadFlow);

  function swapFor(uid, tagType = 'ntag213') {
    simulator.remove();
    return simulator.place({ uid, tagType });
  }

  /** Gives the answer, which must have left the tag as it was. */
  async function unchanged({ memory }, route, body) {
    const before = Buffer.from(memory);
    const answer = await ask(route, body);
    memory.should.eql(before);
    return answer;
  }

  it('replace records only with a consent for that tag and those records', async () => {
    for (const uid of [B, A]) {
      swapFor(uid);
      (await ask('write', { records: 'old' })).should.match({ tag: { uid }, outcome: 'written' });
    }
    const { consent, obstacle } = await unchanged(swapFor(A), 'write', { records: 'new' });
    obstacle.records.should.match([{ data: 'old' }]);
    const agreed = { records: 'new', consent, uid: A };

    const twin = swapFor(B);
    (await unchanged(twin, 'write', agreed)).error.code.should.equal('WRONG_TAG');
    (await unchanged(twin, 'write', { ...agreed, uid: B })).outcome.should.equal('refused');
    (await unchanged(twin, 'write', { ...agreed, uid: '' })).error.message.should.match(/uid is missing/);

    const tag = swapFor(A);
    (await ask('write', agreed)).outcome.should.equal('written');
    (await unchanged(tag, 'write', { ...agreed, records: 'newer' })).outcome.should.equal('refused');
  });

  it('refuse bad input before they touch a tag', async () => {
    const tag = swapFor(A);
    for (const [route, body, message] of [
      ['write', {}, /no records/],
      ['write', { records: [{ recordType: 'wifi' }] }, /ssid/],
      ['write', { records: 'x', keys: 'new' }, /key ring is not running/],
      ['series', { records: 'x', overwrite: 1 }, /overwrite/],
      ['restore/preview', {}, /base64/],
      ['restore', { uid: A, base64: btoa('hello') }, /dump/],
    ])
      (await unchanged(tag, route, body)).error.message.should.match(message);
    (await post('series/none/next')).error.message.should.match(/No such series/);
  });

  it('say what a restore would write, restore the named tag only, and lock it only with confirm', async () => {
    const source = swapFor(A);
    source.memory.write('saved', 40);
    source.memory[10] = 0x10;
    const { base64 } = await ask('dump');
    const tag = swapFor(B);
    (await unchanged(tag, 'restore/preview', { base64 })).should.match({
      tag: { uid: B },
      dumpUid: A,
      dataBlocks: 36,
      special: { lock: [2, 40], otp: [3] },
    });
    (await unchanged(tag, 'restore', { base64 })).error.message.should.match(/uid is missing/);
    (await unchanged(tag, 'restore', { base64, uid: A })).error.code.should.equal('WRONG_TAG');
    (await ask('restore', { base64, uid: B })).reasons.needsConfirm.should.containEql(2);
    [tag.memory.toString('latin1', 40, 45), tag.memory[10]].should.eql(['saved', 0]);
    await ask('restore', { base64, uid: B, confirm: true });
    tag.memory[10].should.equal(0x10);
    const card = swapFor('0A0B0C0D', 'mifare-classic-1k');
    (await unchanged(card, 'restore/preview', { base64 })).error.message.should.match(/does not fit/);
  });

  it('leave the reader to a series, which ends with a deploy that keeps the reader', async () => {
    const { reader } = helper.getNode('reader');
    const { series } = await ask('series', { records: 'x' });
    (await ask('lease')).hasSeries.should.be.true();
    (await ask('write', { records: 'y' })).error.code.should.equal('BUSY');
    const flows = helper._redNodes.getFlows().flows;
    await helper.setFlows([...flows, { id: 'more', type: 'helper', z: 'tab' }], 'nodes');
    helper.getNode('reader').reader.should.equal(reader);
    const tag = swapFor(A);
    (await post(`series/${series}/next`)).ended.should.equal('deployed');
    (await unchanged(tag, 'contents', {})).ndef.records.should.eql([]);
  });
});
