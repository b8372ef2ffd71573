import { toHex } from '../../../src/base/bytes';
import { lockBlocks, read, write } from '../../operations/actions';
import { closeRigs, failureOf, rig } from '../../support/rig';

const DATA = Buffer.from('0102030405060708', 'hex');

async function withTag(tagType, uid, options = {}) {
  const on = await rig('SL500D', options);
  const passed = () => on.heard.filter(({ name }) => name === 'transceive').map(({ data }) => toHex(data));
  return { ...on, chip: on.simulator.place({ tagType, uid }), passed };
}

const frames = (...lines) => lines.map((line) => line.replaceAll(' ', ''));

// The frames are those of ISO 15693 and ST's datasheets: flags, command, UID low byte first, numbers likewise.
describe("the SL500's pass-through to ISO 15693 tags", () => {
  afterEach(closeRigs);

  it('uses the extended commands past block 255 of an ST25DV, and only there', async () => {
    const on = await withTag('st25dv64k', 'E002260012345664');
    const uid = '64563412002602E0';
    await write(on, 255, DATA);
    on.chip.memory.subarray(255 * 4, 257 * 4).should.eql(DATA);
    on.passed().should.eql(frames(`22 3B 0F ${uid}`, `22 31 ${uid} 0001 05060708`, `22 30 ${uid} 0001`));
    on.heard.length = 0;
    await read(on, 2045, 3);
    on.passed().should.eql(frames(`22 3B 0F ${uid}`, `22 33 ${uid} FD07 0200`));
    await read(on, 2048).should.be.rejectedWith({ code: 'BAD_INPUT', cause: { blockCount: 2048 } });
  });

  it('flags every block command of an M24LR64E as a protocol extension', async () => {
    const on = await withTag('m24lr64e', 'E0025C0012345678');
    const uid = '78563412005C02E0';
    await write(on, 4, DATA.subarray(0, 4));
    await read(on, 0x123, 2);
    on.passed().should.eql(
      frames(
        `2A 2B ${uid}`,
        `2A 21 ${uid} 0400 01020304`,
        `2A 20 ${uid} 0400`,
        `2A 2B ${uid}`,
        `2A 23 ${uid} 2301 01`,
      ),
    );
  });

  for (const systemInfo of ['manual', 'tag']) {
    it(`writes and locks blocks of 8 bytes, with system information as in the ${systemInfo}`, async () => {
      const on = await withTag('mb89r118', 'E008010012345678', { quirks: { systemInfo } });
      await write(on, 9, DATA);
      await lockBlocks(on, 9);
      on.chip.memory.subarray(72, 80).should.eql(DATA);
      on.chip.locked[9].should.be.true();
      on.passed().should.containEql(frames('22 21 78563412000108E0 09 0102030405060708')[0]);
      await write(on, 9, Buffer.alloc(8)).should.be.rejectedWith({ code: 'WRITE_FAILED' });
    });
  }

  for (const [blockSize, blockCount] of [
    [8, 64],
    [32, 16],
    [4, 600],
  ]) {
    it(`learns from a chip of no known make that it has ${blockCount} blocks of ${blockSize}`, async () => {
      const on = await rig('SL500F');
      const data = Buffer.alloc(blockSize * blockCount);
      const image = { technology: 'iso15693', type: 'unknown', blockSize, data, known: [] };
      const { memory } = on.simulator.place({ uid: 'E033000012345678', image });
      await write(on, blockCount - 1, Buffer.alloc(blockSize, 7));
      memory.subarray(-blockSize - 1).should.eql(Buffer.of(0, ...Array(blockSize).fill(7)));
      await read(on, blockCount).should.be.rejectedWith({ code: 'BAD_INPUT', cause: { blockCount } });
    });
  }

  it('never sends a write twice, and finds out what became of it', async () => {
    const on = await withTag('st25dv16k', 'E002260012345616');
    on.simulator.faults.once('dropReply', { command: 'transceive', skip: 1 });
    await write(on, 300, DATA.subarray(0, 4));
    on.passed()
      .filter((frame) => frame.startsWith('2231'))
      .length.should.equal(1);
    on.chip.memory.subarray(1200, 1204).should.eql(DATA.subarray(0, 4));
  });

  it('is not put off by one missed answer', async () => {
    const on = await withTag('st25dv16k', 'E002260012345616');
    on.simulator.faults.once('missTag', { command: 'transceive' });
    await write(on, 300, DATA);
    on.chip.memory.subarray(1200, 1208).should.eql(DATA);
  });

  it('writes nothing that way on firmware that does not pass frames on, and says so', async () => {
    const on = await withTag('st25dv16k', 'E002260012345616');
    on.simulator.faults.once('missTag', { command: 'transceive', times: 99 });
    await write(on, 20, DATA);
    const error = await failureOf(write(on, 300, DATA));
    error.code.should.equal('UNSUPPORTED');
    on.passed().should.matchEach(/^223B/);
  });
});
