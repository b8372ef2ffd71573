import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { install } from '@sinonjs/fake-timers';
import { SerialPort } from 'serialport';
import { servePty } from '../../../scripts/pty-reader';
import { startAwaitedIo } from '../../../src/link/ports/serial-io';
import { askForLowLatency, explainOpenFailure, serialPort } from '../../../src/link/ports/serial-port';
import { SimulatedReader } from '../../../src/simulator/simulated-reader';
import { cleanUp, closedLater, readerOn } from '../../support/port-rig';
import { failureOf, until } from '../../support/rig';

function onPty(model, options = {}) {
  const simulator = new SimulatedReader({ model });
  const chip = simulator.place();
  return { simulator, chip, pty: closedLater(servePty(simulator, options)) };
}

function scratchPath(name) {
  const directory = mkdtempSync(join(tmpdir(), 'stronglink-'));
  closedLater({ close: () => rmSync(directory, { recursive: true, force: true }) });
  return join(directory, name);
}

describe('a serial port', () => {
  afterEach(cleanUp);

  for (const model of ['SL015B', 'SL013', 'SL500F', 'SL025']) {
    it(`notices an ${model} pulled while idle or in traffic, and uses it again`, async () => {
      const { simulator, chip, pty } = onPty(model);
      const { ready, down, read } = readerOn(pty.path, { model });
      await ready();
      pty.unplug();
      (await down()).should.match({ code: 'DISCONNECTED', message: new RegExp(pty.path) });
      pty.replug();
      await ready();
      simulator.onRequest = () => {
        simulator.onRequest = undefined;
        pty.unplug();
      };
      for (const error of await Promise.all([read(4), read(5)].map(failureOf)))
        error.code.should.equal('DISCONNECTED');
      pty.replug();
      await ready();
      (await read(4)).uid.should.equal(chip.tag.uid);
    });
  }

  it('does not spin on a device that has gone', async () => {
    const { pty } = onPty('SL015B');
    const { ready, down, troubles } = readerOn(pty.path, { model: 'SL015B' });
    await ready();
    pty.unplug();
    await down();
    const before = performance.eventLoopUtilization();
    await until(() => troubles.length > 1);
    // A spinning read never lets the loop rest at all.
    await until(() => performance.eventLoopUtilization(before).idle > 100, 'the event loop to rest');
  });

  it('opens a port that appears later, and follows a link that comes to point elsewhere', async () => {
    const link = scratchPath('reader');
    const { ready, down, read, troubles, reader } = readerOn(link);
    (await failureOf(read(4))).should.match({
      code: 'DISCONNECTED',
      message: /reader: it does not exist/,
      cause: { port: link },
    });
    const first = onPty('CM015M', { link });
    await ready();
    troubles.filter(({ code }) => code === 'DISCONNECTED').should.have.length(1);
    first.pty.close();
    await down();
    const second = onPty('SL025', { link });
    await ready();
    reader.state.driver.model.should.equal('SL025');
    (await read(4)).uid.should.equal(second.chip.tag.uid);
  });

  it("leaves the settings of another program's port alone, and opens it once that lets go", async () => {
    const { pty } = onPty('SL015B');
    const other = await SerialPort.binding.open({ path: pty.path, baudRate: 9600, stopBits: 2, xon: true });
    const settingsNow = () => execFileSync('stty', ['-g', '-F', pty.path], { encoding: 'utf8' });
    const before = settingsNow();
    const { ready, down } = readerOn(pty.path, { model: 'SL015B' });
    (await down()).message.should.match(/another program \(.+\) is using it.*serial console/);
    settingsNow().should.equal(before);
    await other.close();
    await ready();
  });

  it('tells the second of two readers on one device whose it is, and hands it over', async () => {
    const { pty } = onPty('SL015B');
    const first = readerOn(pty.path, { model: 'SL015B' }, 'front door');
    const second = readerOn(realpathSync(pty.path), { model: 'SL015B' });
    (await second.down()).message.should.match(/already used by the reader "front door"/);
    await first.ready();
    await first.reader.close();
    await second.ready();
  });

  it('says that a plain file is no serial port, and writes nothing to it', async () => {
    const path = scratchPath('notes.txt');
    writeFileSync(path, 'notes');
    (await readerOn(path).down()).message.should.match(/notes.txt: .*serial port/);
    readFileSync(path, 'utf8').should.equal('notes');
  });

  it('leaves a silent device for the one that its link has come to point to', async () => {
    const [silent, other] = [onPty('SL015B'), onPty('SL015B')];
    const link = scratchPath('reader');
    silent.simulator.faults.silent = true;
    symlinkSync(silent.pty.path, link);
    const { down, ready } = readerOn(link, { model: 'SL015B', baud: 115200, timeout: 100 });
    (await down()).code.should.equal('TIMEOUT');
    rmSync(link);
    symlinkSync(other.pty.path, link);
    await ready();
  });

  it('is opened less and less often while it is lost again at once', async () => {
    const { pty } = onPty('SL015B');
    const port = serialPort(pty.path);
    const delays = [];
    // However busy the machine is, no time passes between an opening and its loss.
    const clock = install({ toFake: ['performance'] });
    closedLater({ close: () => clock.uninstall() });
    while (delays.length < 5) {
      let isLost = false;
      const transport = await port.open({ receive() {}, lost: () => (isLost = true) }, { baud: 9600 });
      pty.unplug();
      await until(() => isLost);
      await transport.close();
      delays.push(port.retryDelay);
      pty.replug();
    }
    delays.should.eql([0, 0, 1000, 2000, 4000]);
  });

  it('gives the advice that fits the system', () => {
    const advice = (reason, platform) => explainOpenFailure('/dev/x', new Error(reason), platform).message;
    advice('Permission denied', 'linux').should.match(/dev\/x.*dialout/);
    advice('Permission denied', 'darwin').should.match(/System Settings/);
    for (const platform of ['darwin', 'win32', 'freebsd'])
      for (const reason of ['Permission denied', 'Resource busy', 'Access denied'])
        advice(reason, platform).should.not.match(/dialout|usermod|raspi/i);
  });

  it('asks for low latency with DTR and RTS left raised, and carries on if that is refused', async () => {
    const asked = [];
    const set = async (flags) => Promise.reject(new Error(`refused ${asked.push(flags)}`));
    for (const lowLatency of [false, true])
      await askForLowLatency({ get: async () => ({ lowLatency }), set });
    asked.should.eql([{ lowLatency: true, dtr: true, rts: true }]);
  });

  it('moves bytes, and notices a loss, the way that Windows needs', async () => {
    const { pty } = onPty('SL015B');
    const binding = await SerialPort.binding.open({ path: pty.path, baudRate: 115200 });
    const received = [];
    let isLost = false;
    const write = startAwaitedIo(binding, {
      receive: (bytes) => received.push(...bytes),
      lost: () => (isLost = true),
    });
    write(Buffer.from('BA04400800F6', 'hex'));
    await until(() => received.length === 5);
    Buffer.from(received).should.eql(Buffer.from('BD034000FE', 'hex'));
    await binding.close();
    await until(() => isLost);
  });
});
