import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseOptions } from '../../bin/options';
import { servePty } from '../../scripts/pty-reader';
import { checkReader } from '../../src/operations/reader-check/check-reader';
import { Report } from '../../src/operations/reader-check/report';
import { MODELS } from '../../src/protocol/models';
import { commandsOf } from '../../src/protocol/protocols';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { closeRigs, rig } from '../support/rig';

const IS_EXHAUSTIVE = Boolean(process.env.STRONGLINK_EXHAUSTIVE);
const KEY = 'A1B2C3D4E5F6';
const SCRIPT = join(__dirname, '../../bin/check-reader.ts');

/** An SL500's rate is put back at the end. Passed through are only SELECT, READ BINARY, GET_VERSION and ISO 15693 reads. */
function changesAmong(heard, model) {
  const table = commandsOf(model);
  const isHarmless = ({ name, data }) =>
    name === 'setBaud' ||
    (/apdu|transceive/i.test(name) &&
      /^(00a4|00b0|60$|[26][2a](2[03bc]|3[03bc]))/.test(data.toString('hex')));
  const changes = heard.filter(({ name }) => table[name]?.effect === 'changes' || name === 'storeKey');
  return changes.filter((request) => !isHarmless(request)).map(({ name }) => name);
}

describe('check-reader', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'stronglink-check-'))));
  after(() => rmSync(folder, { recursive: true }));
  afterEach(closeRigs);

  const run = (...args) =>
    new Promise((resolve) =>
      execFile(
        process.execPath,
        ['--require', 'tsx/cjs', SCRIPT, ...args],
        { env: { ...process.env, INIT_CWD: folder } },
        (error, stdout, stderr) => resolve({ code: error?.code ?? 0, output: stdout + stderr }),
      ),
    );

  async function check({ reader }, wait = 0, onLine = (line) => line) {
    const lines = [];
    const report = new Report((line) => lines.push(line) && onLine(line));
    await checkReader(reader, { version: '1.2.3', keys: [], wait }, report);
    return { output: lines.join('\n'), hasFailures: report.hasFailures };
  }

  it('reads a tag on a serial port with the given keys, changes nothing, and prints no key', async function () {
    this.timeout(60_000);
    const simulator = new SimulatedReader({ model: 'SL500A' });
    const { memory } = simulator.place({ uid: '0A0B0C0D' });
    memory.set(Buffer.from(`${KEY}FF078069${KEY}`, 'hex'), 7 * 16);
    const before = Buffer.from(memory);
    const heard = [];
    simulator.onRequest = (request) => heard.push(request);
    writeFileSync(join(folder, 'my.keys'), `# ours\r\n${KEY.toLowerCase()}\r\nFFFFFFFFFFFF\r\n`);
    const pty = servePty(simulator);
    const { code, output } = await run('--device', pty.path, '--keys', 'my.keys').finally(pty.close);

    output.should.match(/ok +Reader +SL500A on .* at 115200 baud/);
    output.should.match(/ok +Tags +0A0B0C0D \(mifare-classic-1k/);
    output.should.match(/ok +Memory +64 blocks of 16 bytes, 0 locked, 0 unreadable/);
    output.should.match(/login \(0702\) 6004\*{12} -> ok/);
    output.should.not.match(new RegExp(`${KEY}|FFFFFFFFFFFF`, 'i'));
    output.should.match(/^node-red-contrib-stronglink \d+\.\d+\.\d+, Node/);
    output.should.match(/^login +1[6-9]( +\d+\.\d){4}$/m);
    code.should.equal(0);
    heard.some(({ data }) => data.includes(KEY, 'hex')).should.be.true();
    changesAmong(heard, 'SL500A').should.eql([]);
    memory.should.eql(before);
    simulator.state.baud.should.equal(19200);
  });

  it('ends with status 1 when the port cannot be opened', async function () {
    this.timeout(60_000);
    (await run('--device', join(folder, 'tty'))).should.match({
      code: 1,
      output: /FAILED +Reader.*not exist/,
    });
  });

  for (const [turn, model] of MODELS.entries()) {
    it(`only reads, with ${IS_EXHAUSTIVE ? 'every' : 'every third'} tag that an ${model} sees`, async () => {
      const bench = await rig(model, { settings: { timeout: 2000 } });
      const isSampled = (_type, at) => IS_EXHAUSTIVE || at === 0 || at % 3 === turn % 3;
      for (const tagType of bench.simulator.tagTypes.filter(isSampled)) {
        bench.simulator.remove();
        bench.simulator.place({ tagType });
        const { output, hasFailures } = await check(bench);
        hasFailures.should.be.false(`${tagType}: ${output.split('\nTrace')[0]}`);
      }
      changesAmong(bench.heard, model).should.eql([]);
    });
  }

  it('waits for a tag, and fails without one', async () => {
    const bench = await rig('SL025', { settings: { timeout: 2000 } });
    (await check(bench)).should.match({ hasFailures: true, output: /FAILED +Tags +NO_TAG/ });
    const present = (line) => line.startsWith('Put a tag') && bench.simulator.place();
    (await check(bench, 10_000, present)).should.match({ hasFailures: false, output: /ok +Memory/ });
  });

  it('reports a tag that is missed now and then', async () => {
    const bench = await rig('SL025', { settings: { timeout: 2000 } });
    bench.simulator.place();
    const leave = (line) => /^ok +Tags/.test(line) && bench.simulator.remove();
    (await check(bench, 0, leave)).output.should.match(/FAILED +Polling.*0 of 5 looks/);
  });

  it('refuses bad options without repeating what may be a key', () => {
    (parseOptions(['--help']) === undefined).should.be.true();
    (() => parseOptions([])).should.throw(/--device/);
    (() => parseOptions(['--device', 'simulator', '--model', 'SL9'])).should.throw(/model/);
    for (const more of [['--keys', KEY], [KEY]])
      (() => parseOptions(['--device', 'simulator', ...more])).should.throw(new RegExp(`^(?!.*${KEY}).*--`));
  });
});
