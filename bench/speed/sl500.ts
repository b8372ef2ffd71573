// The SL500F with all its technologies, each time beside a model that has only one.
import { toHex } from '../../src/base/bytes';
import type { Model } from '../../src/protocol/models';
import type { SimulatedTagType } from '../../src/simulator/tag-types';
import { atMost, figure, mean } from './report';
import type { Stage } from './stage';
import { arrivalsOf, tap, type Tap, type Taps } from './taps';

/** The watch node's default. */
const HOLD = 250;
const URL = 'https://www.example.com/assets/0123456789/0123456789ab';
const HOST_AND_PATH = toHex(Buffer.from(URL.slice('https://www.'.length)));
/** An NTAG213's own lock TLV, then a TLV of 47 bytes with one URI record. */
const NDEF_PAGES = `0103A00C34032FD1012B5502${HOST_AND_PATH}FE`;

/** Long enough for the last tag to be forgotten, and spread over the SL500F's whole round. */
const PACE = { rest: 300, spread: 700 };

/** A reader's first tap has no last kind of tag to go by. */
function afterFirst({ taps }: Taps): Tap[] {
  return taps.filter(({ turn }) => turn > 0);
}

async function sameKind(stage: Stage, tagType: SimulatedTagType, baseline: Model): Promise<void> {
  console.log(`Tap and departure, ${tagType} after the same kind: 30 taps on each of 4 readers`);
  const measure = async (model: Model): Promise<{ arrival: number; departures: number[]; wrong: number }> => {
    const run = await tap(stage, {
      model,
      tagTypes: [tagType],
      readers: 4,
      taps: 31,
      ...PACE,
      timesDeparture: true,
    });
    const taps = afterFirst(run);
    return {
      arrival: mean(arrivalsOf({ taps })),
      departures: taps.flatMap(({ departure }) => departure ?? []),
      wrong: run.wrong,
    };
  };
  const one = await measure(baseline);
  const all = await measure('SL500F');
  figure(`arrival, ${baseline}: mean`, one.arrival, 'ms');
  figure('arrival, SL500F: mean', all.arrival, 'ms');
  atMost('against one technology', all.arrival / one.arrival, '×', 1.3);
  figure(`departure, ${baseline}: mean`, mean(one.departures), 'ms');
  atMost('departure, SL500F: mean', mean(all.departures), 'ms', HOLD + 150);
  figure('departure, SL500F: slowest', Math.max(...all.departures), 'ms');
  atMost('events lost or doubled', one.wrong + all.wrong, '', 0);
}

async function otherKind(stage: Stage): Promise<void> {
  console.log('Tap on an SL500F, a kind that it has never seen: 4 kinds on each of 12 readers');
  const tagTypes: SimulatedTagType[] = ['mifare-classic-1k', 'icode-sli', 'iso14443b', 'srix4k', 'at88rf020'];
  const run = await tap(stage, { model: 'SL500F', tagTypes, readers: 12, taps: tagTypes.length, ...PACE });
  const times = arrivalsOf({ taps: afterFirst(run) });
  figure(
    'the first tap, when no kind is favoured: mean',
    mean(arrivalsOf({ taps: run.taps.filter(({ turn }) => turn === 0) })),
    'ms',
  );
  figure('another kind: mean', mean(times), 'ms');
  atMost('another kind: slowest', Math.max(...times), 'ms', 1000);
  atMost('events lost or doubled', run.wrong, '', 0);
}

/** From the request that the tag answered to the last read. */
function exchangesOf({ commands }: Tap): number {
  return commands.lastIndexOf('readBlock') - commands.indexOf('request') + 1;
}

async function withNdef(stage: Stage, model: Model, type: string, goal: number): Promise<void> {
  console.log(`Arrival with ndef, a URL of ${URL.length} characters on an NTAG213, ${model}: 10 taps`);
  const run = await tap(stage, {
    model,
    tagTypes: ['ntag213'],
    readers: 1,
    taps: 11,
    ...PACE,
    ndef: NDEF_PAGES,
  });
  const taps = afterFirst(run);
  const isRight = ({ payload }: Tap): boolean =>
    payload?.type === type && JSON.stringify(payload).includes(URL);
  figure('the fewest possible: request, select and four reads', 6, '');
  atMost('exchanges, at most', Math.max(...taps.map(exchangesOf)), '', goal);
  figure('mean', mean(arrivalsOf({ taps })), 'ms');
  atMost('wrong type or records', taps.filter((each) => !isRight(each)).length, '', 0);
}

export async function sl500(stage: Stage): Promise<void> {
  await sameKind(stage, 'mifare-classic-1k', 'SL500L');
  await sameKind(stage, 'icode-sli', 'SL500D');
  await otherKind(stage);
  await withNdef(stage, 'SL500L', 'mifare-ultralight', 9);
  await withNdef(stage, 'SL500F', 'ntag213', 10);
}
