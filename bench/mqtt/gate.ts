import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** The line to a broker on loopback, which can be cut or go dead. */
export class Gate {
  /** ms that the broker's answers take. */
  delay = 0;
  private mode: 'open' | 'cut' | 'silent' = 'open';
  private readonly lines = new Set<{ sockets: Socket[]; isDead: boolean }>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.admit(socket));

  private constructor(private readonly brokerPort: number) {}

  static async before(brokerPort: number): Promise<Gate> {
    const gate = new Gate(brokerPort);
    await once(gate.server.listen(0, '127.0.0.1'), 'listening');
    return gate;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** All that it has let in. */
  get connections(): number {
    return this.lines.size;
  }

  /** For new connections. Those that have gone silent stay so. */
  open(): void {
    this.mode = 'open';
  }

  /** Ends every connection, with whatever is on its way. */
  cut(): void {
    this.mode = 'cut';
    for (const { sockets } of this.lines) for (const socket of sockets) socket.destroy();
  }

  /** Accepts connections and keeps them, but passes nothing on, not even their end. */
  silence(): void {
    this.mode = 'silent';
    for (const line of this.lines) line.isDead = true;
  }

  /** The broker finds out at last that the silent connections are dead. */
  cutSilent(): void {
    for (const { sockets, isDead } of this.lines) if (isDead) for (const socket of sockets) socket.destroy();
  }

  async close(): Promise<void> {
    this.cut();
    await new Promise((done) => this.server.close(done));
  }

  private admit(client: Socket): void {
    if (this.mode === 'cut') return void client.destroy();
    const broker = connect({ port: this.brokerPort, host: '127.0.0.1', noDelay: true });
    const line = { sockets: [client, broker], isDead: this.mode === 'silent' };
    const pass = (from: Socket, to: Socket, later: (step: () => unknown) => unknown): void => {
      from.on('data', (bytes) => later(() => line.isDead || to.write(bytes)));
      from.on('close', () => later(() => line.isDead || to.end()));
      from.on('error', () => undefined);
    };
    this.lines.add(line);
    pass(client, broker, (step) => step());
    pass(broker, client, (step) => (this.delay > 0 ? setTimeout(step, this.delay) : step()));
  }
}
