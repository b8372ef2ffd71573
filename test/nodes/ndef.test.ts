import { loadFlow, unloadFlow } from '../support/flow';
import { failureOf } from '../support/rig';

const ndef = (id, config = {}) => ({ id, type: 'stronglink-ndef', ...config });
const NODES = [ndef('any'), ndef('writer', { operation: 'write' })];
const URL = { recordType: 'url', data: 'https://example.com' };

describe('the NDEF node', () => {
  afterEach(unloadFlow);

  it('reads by default, whatever an Inject node sends, and passes the message on', async () => {
    const { simulator, send } = await loadFlow({ model: 'SL031' }, NODES);
    const { uid } = simulator.place({ tagType: 'ntag213' }).tag;
    const msg = await send('any', Date.now(), { topic: 'kept' });
    msg.payload.should.eql({ uid, records: [], capacity: 137, writable: true });
    msg.should.match({ topic: 'kept', tag: { uid } });
  });

  it('writes a bare string, record or array, and what it has read', async () => {
    const { simulator, ask } = await loadFlow({ model: 'SL031' }, NODES);
    simulator.place({ tagType: 'ntag215' });
    const text = { recordType: 'text', data: 'Grüße', lang: 'en' };
    for (const [payload, records] of [
      [URL.data, [URL]],
      [text, [text]],
      [
        ['Grüße', URL],
        [text, URL],
      ],
    ]) {
      (await ask('writer', payload)).records.should.eql(records);
      (await ask('any')).records.should.eql(records);
    }
    const read = await ask('any');
    (await ask('any', { operation: 'ERASE' })).records.should.eql([]);
    await ask('writer', read);
    (await ask('any')).should.eql(read);
  });

  it('writes the records of the editor to the next tag', async () => {
    const node = ndef('n', { operation: 'write', records: URL.data, wait: 10000 });
    const { simulator, ask } = await loadFlow({ model: 'SL031' }, [node]);
    const result = ask('n', 'ignored');
    setTimeout(() => simulator.place({ tagType: 'ntag213' }), 30);
    (await result).records.should.eql([URL]);
  });

  it('refuses bad records without waiting for a tag', async () => {
    const { ask } = await loadFlow({ model: 'SL031' }, NODES);
    for (const records of [undefined, '', 5, { recordType: 'url' }]) {
      (await failureOf(ask('writer', { records, wait: 60000 }))).should.match({
        code: 'BAD_INPUT',
        message: /records/,
      });
    }
  });

  it('formats a Classic only with confirm, and only the tag that was asked for', async () => {
    const { simulator, ask } = await loadFlow({ model: 'SL031' }, NODES);
    simulator.place({ tagType: 'mifare-classic-1k' });
    (await failureOf(ask('any'))).should.match({ code: 'BAD_DATA', cause: { formatted: false } });
    (await failureOf(ask('any', { operation: 'format', confirm: 'false' }))).code.should.equal(
      'NEEDS_CONFIRM',
    );
    const format = { operation: 'format', confirm: true };
    (await failureOf(ask('any', { ...format, uid: 'AABBCCDD' }))).code.should.equal('WRONG_TAG');
    (await ask('any', format)).capacity.should.equal(716);
  });
});

describe('the saved Wi-Fi password', () => {
  afterEach(unloadFlow);

  it('is never written for a network that a message names', async () => {
    const nodes = [{ id: 'ndef', type: 'stronglink-ndef', operation: 'write' }];
    const { ask } = await loadFlow({}, nodes, { credentials: { ndef: { wifiPassword: 'open sesame' } } });
    await ask('ndef', { recordType: 'wifi', ssid: 'x', security: 'wpa2' }).should.be.rejectedWith(/8 to 63/);
  });
});
