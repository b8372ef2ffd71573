import { connect } from 'node:net';
import { inVirtualTime, pause } from '../../../bench/reliability/virtual-time';
import { servePty } from '../../../scripts/pty-reader';
import { ServerManners } from '../../../src/link/ports/server-manners';
import { SimulatedReader } from '../../../src/simulator/simulated-reader';
import { cleanUp, closedLater, readerOn } from '../../support/port-rig';
import { until } from '../../support/rig';
import { describeWithTool, startServer } from '../../support/tools';

describeWithTool('ser2net', 'a reader behind ser2net', (program) => {
  afterEach(cleanUp);

  async function served({ accepter = 'tcp', kicks = true }) {
    const pty = closedLater(servePty(new SimulatedReader({ model: 'SL500L' })));
    const config = (port) => `connection: &reader
  accepter: ${accepter},127.0.0.1,${port}
  connector: serialdev,${pty.path},19200n81,local
  options: { kickolduser: ${kicks}, chardelay: false }
`;
    const { port, stop } = await startServer(program, ['-n', '-u', '-c'], config);
    closedLater({ close: stop });
    return { port, pty, name: `tcp://127.0.0.1:${port}` };
  }

  /** Another client, which comes back at once whenever it is thrown out. */
  function rivalOn(port) {
    let socket;
    const join = () =>
      (socket = connect(port, '127.0.0.1')
        .on('error', () => undefined)
        .on('close', join)
        .resume());
    join();
    return closedLater({
      /** Whether the reader answers it. */
      isServed: () => socket.write(Buffer.from('AABB05000000040105', 'hex')) && socket.bytesRead > 30,
      close: () => socket.off('close', join).destroy(),
    });
  }

  const complaint = ({ troubles }, pattern) =>
    until(() => troubles.find(({ message }) => pattern.test(message)));

  for (const accepter of ['telnet,tcp', 'telnet(rfc2217),tcp']) {
    it(`is not used with the accepter ${accepter}, which is named`, async () => {
      const rig = readerOn((await served({ accepter })).name);
      (await complaint(rig, /telnet.*raw mode/)).code.should.equal('DISCONNECTED');
    });
  }

  it('says that another client keeps taking the port, and has it back when that one stops', async () => {
    const { port, name } = await served({});
    const rig = readerOn(name);
    await rig.ready();
    const rival = rivalOn(port);
    await complaint(rig, /keeps hanging up.*another client/);
    rival.close();
    await rig.ready();
  });

  it('passes on what the server says when it will not serve', async () => {
    const { port, name } = await served({ kicks: false });
    await until(rivalOn(port).isServed);
    await complaint(readerOn(name), /said "Port already in use" and hung up/);
  });
});

describe('a server that keeps hanging up', () => {
  const after = async (manners, lifetime) => {
    manners.connected();
    await pause(lifetime);
    manners.hungUp();
    return manners.retryDelay;
  };

  it('is left alone for longer each time, until a connection lasts or the server restarts', () =>
    inVirtualTime(async () => {
      const manners = new ServerManners('tcp://server:1');
      const delays = [];
      for (let lifetime = 250; delays.length < 8; lifetime = delays.at(-1))
        delays.push(await after(manners, lifetime));
      delays.should.eql([0, 0, 2000, 4000, 8000, 15_000, 30_000, 30_000]);
      (await after(manners, 61_000)).should.equal(0);
      await after(manners, 250);
      manners.unreachable(0);
      (await after(manners, 250)).should.equal(0);
    }));
});
