import { eraseNdef, readNdef } from '../../../src/operations/ndef/ndef';
import { hexOf } from '../../formats/support';
import { closeRigs, failureOf } from '../../support/rig';
import { bench, formatted, formatting, pairsOf, pullAtEveryStep, writing } from './support';

const URL = { recordType: 'url', data: 'https://example.com' };
const URL_MESSAGE = 'D1010C55046578616D706C652E636F6D';

/** Capacity, and where the message starts in memory. */
const EXPECTED = {
  'mifare-classic-mini': [190, 66],
  'mifare-classic-1k': [716, 66],
  'mifare-classic-4k': [3356, 66],
  'mifare-ultralight': [46, 18],
  'mifare-ultralight-c': [142, 18],
  ntag203: [137, 23],
  ntag210: [46, 18],
  ntag212: [121, 23],
  'ntag-i2c-1k': [868, 18],
  ntag213: [137, 23],
  ntag215: [492, 18],
  ntag216: [868, 18],
  'icode-sli': [102, 6],
  'tag-it': [246, 6],
  srf55v: [214, 6],
  st25dv: [500, 6],
  'mifare-desfire': [2046, 2],
  'mifare-pro': [2046, 2],
  'mifare-prox': [2046, 2],
};

/** A record whose message has exactly this size. */
function filling(size, byte = 'A5') {
  return { recordType: 'unknown', data: byte.repeat(size - (size > 258 ? 6 : 3)) };
}

describe('NDEF', () => {
  afterEach(closeRigs);

  for (const [model, type] of pairsOf('classic', 'type2', 'vicinity', 'smartcard')) {
    // The one holds no NDEF, and the other more than these readers reach.
    if (type === 'mifare-plus' || type === 'ntag-i2c-2k') continue;
    it(`formats, writes, fills and erases a ${type} on an ${model}`, async () => {
      const [capacity, start] = EXPECTED[type];
      const { tag, reading, changing, refused } = await bench(model, type);
      const empty = { uid: tag.tag.uid, records: [], capacity, writable: true };
      (await changing(formatting(true))).should.eql(empty);
      (await reading(readNdef)).should.eql(empty);

      (await changing(writing(URL.data))).should.eql({ ...empty, records: [URL] });
      hexOf(tag.memory.subarray(start - 1, start + 16)).should.equal(`10${URL_MESSAGE}`);
      (await reading(readNdef)).should.eql({ ...empty, records: [URL] });

      const error = await refused(writing(filling(capacity + 1)), 'NO_SPACE', /Nothing was written/);
      error.cause.should.eql({ size: capacity + 1, capacity });
      await changing(writing(filling(capacity)));
      (await reading(readNdef)).records.should.eql([filling(capacity)]);

      (await changing(eraseNdef)).should.eql(empty);
      (await reading(readNdef)).should.eql(empty);
      hexOf(tag.memory).should.not.containEql('A5A5');
    });
  }

  const ONE_OF_EACH = [
    ['SL500F', 'ntag213', 30, 40],
    ['SL031', 'ntag215', 20, 9],
    ['SL015B', 'icode-sli', 30, 20],
    ['SL500D', 'tag-it', 9, 30],
    ['SL013', 'mifare-classic-1k', 300, 60],
    ['SL500F', 'mifare-classic-1k', 60, 300],
    ['SL032', 'mifare-desfire', 60, 100],
  ];
  for (const [model, type, oldSize, newSize] of ONE_OF_EACH) {
    const [old, next] = [filling(oldSize, '11'), filling(newSize, '22')];

    it(`leaves the old, an empty or the new message on a ${type} pulled from an ${model}`, async () => {
      const setup = await formatted(model, type);
      await setup.changing(writing(old));
      const seen = new Set();
      await pullAtEveryStep(setup, writing(next), async (error) => {
        const { records } = await setup.reading(readNdef);
        if (!error) records.should.eql([next]);
        seen.add(JSON.stringify(records));
      });
      [...seen].should.eql([[old], [], [next]].map((records) => JSON.stringify(records)));
    });

    it(`leaves the old or an empty message on a ${type} pulled while an ${model} erases it`, async () => {
      const setup = await formatted(model, type);
      await setup.changing(writing(old));
      const seen = new Set();
      await pullAtEveryStep(setup, eraseNdef, async () =>
        seen.add(JSON.stringify((await setup.reading(readNdef)).records)),
      );
      [...seen].should.eql([JSON.stringify([old]), '[]']);
    });

    it(`notices a ${type} that ignores a write from an ${model}`, async () => {
      const { simulator, refused } = await formatted(model, type);
      simulator.faults.once('ignoreWrite', { times: 1000 });
      await refused(writing(next), 'WRITE_FAILED', /./);
    });
  }

  for (const [model, type] of [
    ['SL500F', 'mifare-ultralight'],
    ['CM015M', 'icode-sli'],
    ['SL032', 'mifare-classic-mini'],
  ]) {
    it(`says that a blank ${type} is not formatted, and how to format it`, async () => {
      const { reading, refused } = await bench(model, type);
      (await failureOf(reading(readNdef))).should.match({ code: 'BAD_DATA', cause: { formatted: false } });
      await refused(writing('x'), 'BAD_DATA', /not formatted.*operation format/);
      await refused(eraseNdef, 'BAD_DATA', /not formatted/);
    });

    it(`finishes formatting a ${type} that was pulled at any step`, async () => {
      const setup = await bench(model, type);
      setup.put(type === 'icode-sli' ? 1 : 4, '0309D1FF');
      const whole = await formatted(model, type);
      await pullAtEveryStep(setup, formatting(true), async () => {
        const outcome = await setup.reading(readNdef).catch((error) => error.cause);
        outcome.should.match(
          'formatted' in outcome ? { formatted: false } : { records: (all) => all.length === 0 },
        );
        await setup.changing(formatting(true));
        hexOf(setup.tag.memory).should.equal(hexOf(whole.tag.memory));
      });
    });

    it(`formats a formatted ${type} without confirm, which erases it`, async () => {
      const { changing, reading } = await formatted(model, type);
      await changing(writing('x'));
      await changing(formatting(false));
      (await reading(readNdef)).records.should.eql([]);
    });
  }

  it('names the readers that can, and the tags that hold NDEF', async () => {
    await (
      await bench('SL031', 'mifare-desfire', { settings: { typeTable: 'sl025' } })
    ).refused(readNdef, 'UNSUPPORTED', /These can: .*SL032/);
    await (await bench('SL500F', 'srix4k')).refused(formatting(true), 'UNSUPPORTED', /holds no NDEF/);
    await (await bench('SL025', 'mifare-classic-mini')).refused(readNdef, 'UNSUPPORTED', /does not know/);
  });
});
