import { Random } from '../../../bench/reliability/random';
import { ndefOnArrival } from '../../../nodes/watch/ndef-on-arrival';
import { sendSignals } from '../../../src/operations/signal';
import { watchTags } from '../../../src/operations/watch';
import { pause, timed, timeUntil } from '../../support/timed-rig';

const SLOW_TAGS = { settleMs: 45, separateTypeBModes: true };
const KINDS = ['mifare-classic-1k', 'icode-sli', 'iso14443b', 'at88rf020', 'srix4k'];
const NATIVE_SRF55V = { tagType: 'srf55v', uid: '6005400012345678' };
const place = (rig, kind) => rig.simulator.place(typeof kind === 'string' ? { tagType: kind } : kind).tag;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** One tap, after `rest` ms. Gives the virtual ms until its arrival, and from its lifting until its departure. */
async function tap(rig, events, kind, rest, stay = 0) {
  await pause(rest);
  const from = events.length;
  const { uid } = place(rig, kind);
  const arrival = await timeUntil(() => events.length > from);
  await pause(stay);
  rig.simulator.remove();
  const departure = await timeUntil(() => events.length > from + 1);
  events.slice(from).should.eql([`arrived ${uid}`, `left ${uid}`]);
  return { arrival, departure };
}

async function tapsOfOneKind(model, tagType) {
  const taps = [];
  await timed({ model }, async (rig) => {
    const events = rig.watch();
    const random = new Random('taps');
    for (let n = 0; n <= 60; n++)
      taps.push(await tap(rig, events, tagType, random.below(1000), random.below(300)));
  })();
  return taps.slice(1);
}

describe('an SL500F that favours the last kind of tag', () => {
  for (const [tagType, baseline] of [
    ['mifare-classic-1k', 'SL500L'],
    ['icode-sli', 'SL500D'],
  ]) {
    it(`sees another ${tagType} come and go nearly as soon as an ${baseline}`, async () => {
      const [one, all] = [await tapsOfOneKind(baseline, tagType), await tapsOfOneKind('SL500F', tagType)];
      mean(all.map(({ arrival }) => arrival)).should.be.below(1.3 * mean(one.map(({ arrival }) => arrival)));
      const departures = all.map(({ departure }) => departure).sort((a, b) => a - b);
      departures[0].should.be.aboveOrEqual(250);
      departures.at(-3).should.be.belowOrEqual(400);
    });
  }

  for (const favourite of KINDS) {
    it(`finds every other kind within a second of ${favourite}, though tags are slow to power up`, async () => {
      for (const other of KINDS.filter((kind) => kind !== favourite)) {
        for (const rest of [0, 370, 740]) {
          await timed({ model: 'SL500F', quirks: SLOW_TAGS }, async (rig) => {
            const events = rig.watch();
            await tap(rig, events, favourite, 0);
            (await tap(rig, events, other, rest)).arrival.should.be.below(1000, `${other} after ${rest} ms`);
          })();
        }
      }
    });
  }

  it(
    'stays quick at a site that mixes kinds',
    timed({ model: 'SL500F' }, async (rig) => {
      const events = rig.watch();
      const times = [];
      for (let n = 0; n < 25; n++)
        times.push((await tap(rig, events, KINDS[n % 5], 200 + ((n * 37) % 211))).arrival);
      mean(times.slice(5)).should.be.below(150);
    }),
  );

  it(
    'finds an Infineon tag in its own mode within a second, and then as the favourite',
    timed({ model: 'SL500F' }, async (rig) => {
      const events = rig.watch();
      await tap(rig, events, 'ntag213', 0);
      (await tap(rig, events, NATIVE_SRF55V, 100)).arrival.should.be.below(1000);
      for (const rest of [500, 550, 600, 650])
        (await tap(rig, events, NATIVE_SRF55V, rest)).arrival.should.be.below(90);
    }),
  );

  it(
    'goes round all its modes in every look when polls are far apart',
    timed({ model: 'SL500F', settings: { pollInterval: 1000 } }, async (rig) => {
      const events = rig.watch();
      for (const tagType of KINDS) (await tap(rig, events, tagType, 1300)).arrival.should.be.below(1700);
    }),
  );

  it(
    'finds a slow tag of another kind beside a resting one, under a flood of messages',
    timed({ model: 'SL500F', tagType: 'ntag213', quirks: SLOW_TAGS }, async (rig) => {
      const events = rig.watch();
      await timeUntil(() => events.length === 1);
      const flood = async () => {
        while (events.length === 1) await sendSignals(rig.reader, { led: 'off' });
      };
      const { uid } = rig.simulator.place({ tagType: 'srix4k' }).tag;
      const [time] = await Promise.all([timeUntil(() => events.length > 1), flood(), flood()]);
      time.should.be.below(1500);
      events[1].should.equal(`arrived ${uid}`);
    }),
  );

  it(
    'surveys every technology, and hidden tags, in one look that later looks cover',
    timed({ model: 'SL500F', quirks: { ...SLOW_TAGS, inventoryCollisions: true } }, async (rig) => {
      const uids = [...KINDS, NATIVE_SRF55V].map((kind) => place(rig, kind).uid);
      uids.push(rig.simulator.place({ uid: 'E004010000000008' }).tag.uid);
      for (const look of ['survey', 'look', 'look']) {
        (await rig.reader.run((driver) => driver[look]()))
          .map(({ uid }) => uid)
          .sort()
          .should.eql(uids.sort());
      }
    }),
  );
});

describe('NDEF on arrival, on an SL500', () => {
  const path = 'example.com/assets/0123456789/0123456789abcdef';
  const pages = Buffer.concat([
    Buffer.from('0103A00C340333D1012F5504', 'hex'),
    Buffer.from(path),
    Buffer.of(0xfe),
  ]);
  const reads = 'readBlock readBlock readBlock readBlock readBlock';

  for (const [model, type, expected] of [
    ['SL500L', 'mifare-ultralight', `request ultralightSelect readBlock readBlock ${reads}`],
    ['SL500F', 'ntag213', `request ultralightSelect transceive ${reads}`],
  ]) {
    it(
      `${model}: selects an NTAG213 once for a URL of 54 characters`,
      timed({ model }, async (rig) => {
        const arrivals = [];
        watchTags(rig.reader, { hold: 250, repeat: 0 }, async ({ event, tag }) => {
          if (event !== 'arrived') return;
          const { records } = await ndefOnArrival(rig.reader, () => ({ uid: tag.uid }));
          const sent = rig.requests.slice(
            rig.requests.indexOf('request'),
            rig.requests.lastIndexOf('readBlock') + 1,
          );
          arrivals.push([tag.type, records[0].data, sent.join(' ')]);
        });
        for (const count of [1, 2, 3]) {
          await pause(777);
          pages.copy(rig.simulator.place({ tagType: 'ntag213' }).memory, 16);
          rig.requests.length = 0;
          await timeUntil(() => arrivals.length === count);
          rig.simulator.remove();
        }
        arrivals.should.eql(Array(3).fill([type, `https://${path}`, expected]));
      }),
    );
  }

  it(
    'selects afresh for a message that comes any later',
    timed({ model: 'SL500L', settings: { pollInterval: 1000 } }, async (rig) => {
      const events = rig.watch();
      await pause(100);
      const { uid } = rig.simulator.place({ tagType: 'ntag213' }).tag;
      await timeUntil(() => events.length === 1);
      await pause(5);
      rig.simulator.remove();
      await rig.use('read', async ({ tag }) => tag, { uid }).should.be.rejectedWith({ code: 'NO_TAG' });
    }),
  );
});
