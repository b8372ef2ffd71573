import dns from 'node:dns';
import { isIP } from 'node:net';
import { runCommands } from '../../../src/operations/command';
import { readerInfo } from '../../../src/operations/info';
import { SimulatedReader } from '../../../src/simulator/simulated-reader';
import { cleanUp, closedLater, readerOn, serveTcp } from '../../support/port-rig';
import { failureOf, until } from '../../support/rig';

async function overTcp(model, settings = {}, host = '127.0.0.1') {
  const simulator = new SimulatedReader({ model });
  const chip = simulator.place();
  const server = await serveTcp(simulator, { host });
  const rig = readerOn(`tcp://${host.includes(':') ? `[${host}]` : host}:${server.port}`, settings);
  await rig.ready();
  return { ...rig, simulator, chip, server };
}

/** Stands in for the resolver, which is then asked nothing. */
function resolveWith(answer) {
  const { lookup } = dns;
  dns.lookup = (host, options, done) => (isIP(host) ? lookup(host, options, done) : answer(done));
  closedLater({ close: () => (dns.lookup = lookup) });
}

const LOOPBACK = [{ address: '127.0.0.1', family: 4 }];

describe('a serial server', () => {
  afterEach(cleanUp);

  for (const model of ['CM015M', 'SL013', 'SL500F', 'SL032']) {
    it(`has its ${model} detected and read`, async () => {
      const { read, chip } = await overTcp(model);
      (await read(4)).uid.should.equal(chip.tag.uid);
    });
  }

  it('never has its rate switched', async () => {
    const { reader, simulator } = await overTcp('SL500L');
    (await failureOf(runCommands(reader, [{ command: 'setBaud', baud: 115200 }]))).code.should.equal(
      'UNSUPPORTED',
    );
    (await readerInfo(reader)).should.have.property('baud', null);
    simulator.state.baud.should.equal(19200);
  });

  it('is reached by an IPv6 address', async function () {
    const rig = await overTcp('SL500L', {}, '::1').catch((error) =>
      /EADDRNOTAVAIL|EAFNOSUPPORT/.test(error.code) ? this.skip() : Promise.reject(error),
    );
    (await rig.read(4)).uid.should.equal(rig.chip.tag.uid);
  });

  it('is reached however long its name takes to resolve, while a message waits', async () => {
    const simulator = new SimulatedReader({ model: 'SL500L' });
    const { tag } = simulator.place();
    const { port } = await serveTcp(simulator);
    resolveWith((done) => setTimeout(done, 1700, null, LOOPBACK));
    (await readerOn(`tcp://slow.invalid:${port}`).read(4)).uid.should.equal(tag.uid);
  });

  it('is let go at once while its name is being resolved', async () => {
    let isAsked = false;
    resolveWith(() => (isAsked = true));
    const { reader, read } = readerOn('tcp://stuck.invalid:1');
    const waiting = failureOf(read(4));
    await until(() => isAsked);
    await reader.close();
    (await waiting).code.should.equal('DISCONNECTED');
  });

  it('is said to have no address, but keeps the last one through a failure of the resolver', async () => {
    const simulator = new SimulatedReader({ model: 'SL500L' });
    const server = await serveTcp(simulator);
    const answers = [[{ code: 'ENOTFOUND' }], [null, LOOPBACK]];
    resolveWith((done) => done(...(answers.shift() ?? [{ code: 'EAI_AGAIN' }])));
    const { reader, down, ready } = readerOn(`tcp://flaky.invalid:${server.port}`);
    (await down()).message.should.match(/flaky.invalid.*ENOTFOUND.*No address/);
    await ready();
    await server.close();
    await serveTcp(simulator, { port: server.port });
    await until(() => reader.counters.connections > 1);
  });

  it('is one port by its address and by any name', async () => {
    const { server } = await overTcp('SL500L');
    resolveWith((done) => done(null, [{ address: '::1', family: 6 }, ...LOOPBACK]));
    const hosts = ['localhost', 'LocalHost', '[::1]', 'alias.invalid'];
    for (const { down } of hosts.map((host) => readerOn(`tcp://${host}:${server.port}`)))
      (await down()).message.should.match(/already used by/);
  });

  it('is used again after a restart', async () => {
    const { server, simulator, troubles, ready, read, chip } = await overTcp('SL500L');
    await server.close();
    await until(() => troubles.some(({ message }) => /ECONNREFUSED.*raw mode/.test(message)));
    (await failureOf(read(4))).should.match({ code: 'DISCONNECTED', message: new RegExp(`:${server.port}`) });
    await serveTcp(simulator, { port: server.port });
    await ready();
    (await read(4)).uid.should.equal(chip.tag.uid);
  });

  it('is connected to afresh when a connection goes silent without closing', async () => {
    const { server, read, chip } = await overTcp('SL500L', { timeout: 100 });
    server.freeze();
    (await failureOf(read(4))).code.should.equal('TIMEOUT');
    (await until(() => read(4).catch(() => undefined))).uid.should.equal(chip.tag.uid);
  });
});
