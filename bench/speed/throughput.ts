import assert from 'node:assert/strict';
import { range, toHex } from '../../src/base/bytes';
import { sl500Framing } from '../../src/protocol/framing/sl500';
import { wireTime } from '../../src/protocol/models';
import { atLeast, atMost, figure, mean } from './report';
import { timed, type Stage } from './stage';
import type { Replay } from './stopwatch-node';

export const TAG_INFO = { request: 'BA023189', replyLength: 16 };
const VICINITY_UID = 'E004010012345678';
const CLASSIC_UID = '12345678';

function stockNode(id: string, path: string, split: object): object[] {
  const port = {
    id: `${id} port`,
    type: 'serial-port',
    serialport: path,
    serialbaud: '115200',
    bin: 'bin',
    ...split,
  };
  return [port, ...timed({ id, type: 'serial request', serial: port.id })];
}

/** The contenders take turns, so that a change in the machine's mood falls on all alike. The first turn warms up. */
export async function inTurns<Name extends string>(
  turns: number,
  contenders: Record<Name, () => Promise<{ times: number[] }>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const times = new Map(names.map((name): [Name, number[]] => [name, []]));
  for (let turn = 0; turn <= turns; turn++) {
    for (const name of names) {
      const result = await contenders[name]();
      if (turn > 0) times.get(name)?.push(...result.times);
    }
  }
  return Object.fromEntries([...times].map(([name, all]) => [name, mean(all)])) as Record<Name, number>;
}

export async function tagInfo(stage: Stage): Promise<void> {
  console.log('Tag info, SL015B at 115200: mean of 2,000');
  const [ours, bare, fixed, gap] = await Promise.all(
    range(0, 4).map(() => stage.rack.call('add', 'SL015B', {})),
  );
  for (const path of [ours, bare, fixed, gap])
    await stage.rack.call('place', path, 'icode-sli', VICINITY_UID);
  await stage.deploy(
    [
      { id: 'reader', type: 'stronglink-reader', port: ours },
      ...timed({ id: 'info', type: 'stronglink-info', reader: 'reader' }),
      ...stockNode('fixed', fixed, { out: 'count', newline: TAG_INFO.replyLength }),
      ...stockNode('gap', gap, { out: 'interbyte', newline: 5 }),
    ],
    1,
  );
  const rounds = 400;
  const times = await inTurns(5, {
    ours: () => stage.run('loop', { id: 'time info', rounds }),
    bare: () => stage.run('bare', { path: bare, exchanges: [TAG_INFO], rounds }),
    fixed: () => stage.run('loop', { id: 'time fixed', rounds, hex: TAG_INFO.request }),
    gap: () => stage.run('loop', { id: 'time gap', rounds, hex: TAG_INFO.request }),
  });
  figure('on the wire', wireTime(TAG_INFO.request.length / 2 + TAG_INFO.replyLength, 115200), 'ms');
  figure('bare serialport', times.bare, 'ms');
  figure('serial request node, fixed length', times.fixed, 'ms');
  figure('serial request node, 5 ms gap', times.gap, 'ms');
  figure('stronglink-info', times.ours, 'ms');
  atMost('against bare serialport', times.ours / times.bare, '×', 1.2);
  atLeast('times faster than the node with a gap', times.gap / times.ours, '×', 3);
}

function fewestExchanges(): Replay['exchanges'] {
  const step = (code: number, data: string, replyLength: number): Replay['exchanges'][number] => ({
    request: toHex(sl500Framing.encodeRequest({ code, data: Buffer.from(data, 'hex') })),
    replyLength,
  });
  const blocks = range(0, 64).flatMap((block) => {
    const number = toHex(Buffer.of(block));
    const read = step(0x0802, number, 26);
    return block % 4 === 0 ? [step(0x0702, `60${number}FFFFFFFFFFFF`, 10), read] : [read];
  });
  return [step(0x0102, '52', 12), step(0x0202, '', 14), step(0x0302, CLASSIC_UID, 11), ...blocks];
}

export async function wholeClassic(stage: Stage): Promise<void> {
  console.log('All of a Classic 1K, SL500F with default settings: mean of 20');
  const { rack } = stage;
  const ours = await rack.call('add', 'SL500F', {});
  const bare = await rack.call('add', 'SL500F', { baud: 115200 });
  await stage.deploy(
    [
      { id: 'reader', type: 'stronglink-reader', port: ours },
      ...timed({ id: 'read', type: 'stronglink-read', reader: 'reader', block: 0, count: 64 }),
    ],
    1,
  );
  const exchanges = fewestExchanges();
  const presented = (path: string): Promise<number> =>
    rack.call('place', path, 'mifare-classic-1k', CLASSIC_UID);
  const times = await inTurns(20, {
    async ours() {
      await presented(ours);
      const result = await stage.run('loop', { id: 'time read', rounds: 1 });
      assert.equal((result.last as { data: string }).data.length, 2048);
      return result;
    },
    bare: () => presented(bare).then(() => stage.run('bare', { path: bare, exchanges, rounds: 1 })),
  });
  const bytes = exchanges.reduce(
    (sum, { request, replyLength }) => sum + request.length / 2 + replyLength,
    0,
  );
  figure(`on the wire (${bytes} bytes)`, wireTime(bytes, 115200), 'ms');
  figure('bare serialport replay', times.bare, 'ms');
  figure('stronglink-read', times.ours, 'ms');
  atMost('against bare serialport', times.ours / times.bare, '×', 1.1);
}
