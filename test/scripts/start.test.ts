import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../scripts/demo/node-red-process';
import { parseOptions } from '../../scripts/demo/options';
import { prepareUserDir } from '../../scripts/demo/user-dir';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { startBroker, subscribe } from '../support/mqtt';
import { failureOf, until } from '../support/rig';

describe('npm start', function () {
  this.timeout(90000);
  let folder, home, userDir;
  const cleanUps = [];

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'stronglink-start-'));
    home = join(folder, 'home');
    userDir = join(folder, 'demo');
    mkdirSync(home);
  });

  afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
    rmSync(folder, { recursive: true, force: true });
  });

  /** In a process group of its own, which is what a terminal sends Ctrl-C to. */
  function start(...flags) {
    const child = spawn(
      process.execPath,
      ['--import', 'tsx', 'scripts/start.ts', '--user-dir', userDir, ...flags],
      {
        cwd: PACKAGE_ROOT,
        env: { ...process.env, HOME: home, NODE_V8_COVERAGE: '' },
        detached: true,
      },
    );
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const ended = once(child, 'close').then(([code]) => code);
    const interrupt = () => (child.exitCode === null && process.kill(-child.pid, 'SIGINT'), ended);
    cleanUps.push(interrupt);
    const prints = (pattern) =>
      until(() => pattern.exec(output), pattern, 60000).catch(() => {
        throw new Error(`It did not print ${pattern}, but:\n${output}`);
      });
    return { output: () => output, prints, ended, interrupt };
  }

  const readFlow = () => JSON.parse(readFileSync(join(userDir, 'flows.json'), 'utf8'));

  function editReader(changes) {
    const flow = readFlow().map((node) => (node.id === 'demo-reader' ? { ...node, ...changes } : node));
    writeFileSync(join(userDir, 'flows.json'), JSON.stringify(flow));
  }

  it('prints a visiting tag and a placed one, leaves the home folder alone, and stops on Ctrl-C', async () => {
    const demo = start('--port', '0');
    const [, url] = await demo.prints(/^Editor +(http:\/\/127\.0\.0\.1:\d+)\/$/m);
    await demo.prints(/^stronglink\/demo\/arrived \{"uid":"E004010012345678"/m);
    await fetch(`${url}/inject/demo-place-card`, { method: 'POST' });
    await demo.prints(/^stronglink\/demo\/arrived \{"uid":"12345678"/m);
    await demo.prints(/^stronglink\/demo\/left \{"uid":"E004010012345678"/m);
    await fetch(`${url}/inject/demo-remove`, { method: 'POST' });
    await demo.prints(/^stronglink\/demo\/left \{"uid":"12345678"/m);

    (await demo.interrupt()).should.equal(0);
    demo.output().should.not.match(/\[(error|warn)\]/);
    (await failureOf(fetch(url))).message.should.equal('fetch failed');
    readdirSync(home).should.eql([]);
  });

  it('keeps the edits of an earlier run, and still obeys --device and --broker', async () => {
    prepareUserDir({ userDir, port: 0 }, () => {});
    editReader({ name: 'edited', port: 'simulator' });
    const simulator = new SimulatedReader({ model: 'SL025' });
    const pty = servePty(simulator);
    const broker = await startBroker();
    const subscriber = await subscribe(broker.url);
    cleanUps.push(pty.close, broker.stop, subscriber.close);

    const demo = start(
      '--port',
      '0',
      '--device',
      pty.path,
      '--broker',
      `mqtt://me:hush@127.0.0.1:${broker.port}`,
    );
    await demo.prints(/--device replaces the port that was set in the editor/);
    await demo.prints(/^stronglink\/edited\/availability online/m);
    simulator.place({ tagType: 'ntag213' });
    (await subscriber.nth('stronglink/edited/arrived')).payload.uid.should.equal('04112233440213');
    await demo.prints(/^stronglink\/edited\/arrived \{/m);
    demo.output().should.not.match(/hush|embedded|\[error\]/);
  });

  it('says that the port is taken, and how to choose another', async () => {
    const squatter = await startBroker();
    cleanUps.push(squatter.stop);
    const demo = start('--port', String(squatter.port));
    (await demo.ended).should.equal(1);
    demo.output().should.match(new RegExp(`^Port ${squatter.port} is taken.*npm start -- --port \\d+\n$`));
  });

  it('lists its flags for --help', async () => {
    const demo = start('--help');
    (await demo.ended).should.equal(0);
    demo.output().should.match(/^Usage[^]*--device[^]*--broker[^]*--port/);
  });

  it('keeps a port typed into the editor when no flag is given', () => {
    prepareUserDir({ userDir, port: 0 }, () => {});
    editReader({ port: '/dev/mine' });
    prepareUserDir({ userDir, port: 0 }, () => {});
    readFlow().should.containDeep([{ id: 'demo-reader', port: '/dev/mine' }]);
  });

  it("leaves a broken flow file, and a folder that is not the demo's, as they are", () => {
    const prepare = () => prepareUserDir({ userDir, port: 0 }, () => {});
    prepare();
    writeFileSync(join(userDir, 'flows.json'), '[{');
    prepare.should.throw(/flows\.json cannot be read/);
    rmSync(join(userDir, 'demo-secret'));
    prepare.should.throw(/holds files that are not the demo's/);
    readdirSync(userDir).should.eql(['flows.json']);
    readFileSync(join(userDir, 'flows.json'), 'utf8').should.equal('[{');
  });

  it('uses port 1880 and .demo unless told otherwise, and takes a broker without its scheme', () => {
    parseOptions([]).should.match({ port: 1880, userDir: join(PACKAGE_ROOT, '.demo') });
    parseOptions(['--broker', 'localhost:1884']).broker.should.equal('mqtt://localhost:1884');
  });

  for (const [flags, complaint] of [
    [['--port', '70000'], /--port/],
    [['--port', 'x'], /--port/],
    [['--broker', 'http://localhost'], /--broker must be/],
    [['--device', 'tcp://localhost'], /tcp:\/\/host:port/],
    [['--devise', 'COM3'], /--devise/],
  ]) {
    it(`refuses ${flags.join(' ')}`, () => (() => parseOptions(flags)).should.throw(complaint));
  }
});
