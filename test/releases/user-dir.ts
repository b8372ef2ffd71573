// A user directory as release 1.1.0 left it: flows, credentials, lists, a held event, and a debit that was cut short.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { startBroker, subscribe } from '../support/mqtt';
import { until } from '../support/rig';
import { ask, resumeNodeRed } from './served-flow';

export const FIXTURES = join(__dirname, '../fixtures');

const AN_HOUR_LATER = '2026-05-04T01:00:00Z';
const PLAIN = { enabled: true, groups: [], data: {} };
const CLEANING = { ...PLAIN, uid: '12345678', name: 'Cleaning', groups: ['staff'] };
const VISITOR = { ...PLAIN, uid: '01020304', name: 'Visitor' };
const CAFE_KEY = {
  uid: '0A0B0C0D',
  name: 'Café key',
  enabled: false,
  groups: ['staff', 'bar'],
  validFrom: '2026-01-01',
  validUntil: '2027-01-31',
  hours: 'Mon-Fri 08:00-18:00',
  data: { volume: 5 },
};
const DENIAL = { uid: VISITOR.uid, name: 'Visitor', allowed: false, reason: 'wrong-group', reader: 'till' };

const byUid = (entries) => entries.toSorted((a, b) => a.uid.localeCompare(b.uid));

/** Lays it into `site.userDir`, and runs it in `site.host`. */
export function describeUserDir(site) {
  describe('the user directory of release 1.1.0', () => {
    let red, simulator, pty, broker, subscriber;

    before(async () => {
      const { host = {}, userDir } = site;
      cpSync(join(FIXTURES, 'user-dir-1.1.0'), userDir, { recursive: true });
      cpSync(join(FIXTURES, 'flow-1.1.0.json'), join(userDir, 'flows.json'));
      cpSync(join(FIXTURES, 'flow-1.1.0_cred.json'), join(userDir, 'flows_cred.json'));
      simulator = new SimulatedReader({ model: 'SL025' });
      pty = servePty(simulator);
      broker = await startBroker();
      subscriber = await subscribe(broker.url);
      red = await resumeNodeRed({
        ...host,
        userDir,
        settings: { ...host.settings, credentialSecret: false },
        nodeFlags: ['--import', pathToFileURL(join(__dirname, 'set-clock.mjs')).href],
        env: { ...host.env, READER_PORT: pty.path, BROKER_PORT: `${broker.port}`, TEST_CLOCK: AN_HOUR_LATER },
      });
    });
    afterEach(() => simulator.remove());
    after(async () => {
      await red?.stop();
      await subscriber?.close();
      await broker?.stop();
      pty?.close();
      rmSync(join(site.userDir, 'stronglink'), { recursive: true, force: true });
    });

    it('sends the event that was held, and announces the reader to Home Assistant', async () => {
      const { payload } = await subscriber.nth('site/north/till/arrived');
      payload.should.match({ ...DENIAL, event: 'arrived', time: /^2026-05-04T00:00/, eventId: /\w/ });
      await until(() => subscriber.messages.some(({ topic }) => /^ha\/tag\/.*north-till/.test(topic)));
    });

    it('has every entry of its list, and its log', async () => {
      byUid((await ask(red, 'entries')).entries).should.eql([VISITOR, CAFE_KEY, CLEANING]);
      const { events } = await ask(red, 'log');
      events.should.have.length(1);
      events.should.match([{ ...DENIAL, group: 'staff', time: /^2026-05-04T00:00/ }]);
    });

    it('goes by the last good copy of a list whose file is gone', async () => {
      const bedtime = { allowed: true, name: 'Bedtime', data: { Playlist: 'lullabies.m3u' } };
      (await ask(red, 'check-sheet', { uid: '0A0B0C0D' })).should.match(bedtime);
      (await ask(red, 'check-sheet', { uid: '01020304' })).should.match({ name: 'Lost', reason: 'disabled' });
    });

    it('changes the list as its nodes were set to', async () => {
      const imported = await ask(red, 'import');
      imported.should.eql({ imported: 2, rejected: [] });
      byUid(JSON.parse(await ask(red, 'export')).entries).should.eql([VISITOR, CLEANING]);
      (await ask(red, 'set')).should.eql(CAFE_KEY);
      (await ask(red, 'remove', { card: CAFE_KEY.uid })).should.eql({ uid: CAFE_KEY.uid, removed: true });
      (await ask(red, 'learn')).should.match({ error: { code: 'NO_TAG' } });
    });

    it("opens the card's purse with the saved key, and repeats neither its credit nor its debit", async () => {
      const card = simulator.place({ tagType: 'mifare-classic-1k', uid: '12345678' });
      const lines = readFileSync(join(FIXTURES, 'purse-card-1.1.0.eml'), 'utf8');
      card.memory.write(lines.replaceAll('\n', ''), 'hex');
      const open = { operation: 'debit', amount: 150, outcome: 'made' };
      (await ask(red, 'balance')).should.match({ balance: 1350, settled: open });
      (await ask(red, 'credit', { order: 'A17' })).should.match({ balance: 1350, repeated: true });
      (await ask(red, 'debit')).should.match({ balance: 1350, repeated: true });
      (await ask(red, 'debit')).should.match({ balance: 1200, repeated: false });
      (await ask(red, 'debit')).should.match({ error: { code: 'OUT_OF_RANGE' } });
      (await ask(red, 'create')).should.match({ balance: 1000 });
      card.memory.readInt32LE(8 * 16).should.equal(1000);
    });

    it('writes its records, with the saved Wi-Fi password', async () => {
      simulator.place({ tagType: 'ntag215' });
      const { records } = await ask(red, 'sticker');
      records.should.have.length(3);
      records[0].wifi.should.eql({ ssid: 'Cafe', password: 'open sesame', security: 'wpa2' });
      records[1].contact.should.eql({ name: 'Front desk', email: 'desk@example.com' });
      records[2].app.should.equal('com.example.app');
    });

    it('has logged no error', () => {
      red.log().should.containEql('Started flows').and.not.containEql('[error]');
    });
  });
}
