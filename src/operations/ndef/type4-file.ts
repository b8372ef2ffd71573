// The files of a Type 4 tag, through APDUs.
import { fromHex, hexNumber, NO_BYTES } from '../../base/bytes';
import { badData, StrongLinkError } from '../../base/errors';
import { failed, type Failure } from '../../link/failure';
import type { ApduAccess, Card } from '../../readers/card';
import { readTwice, settle } from '../../memory/settle';

const OK = 0x9000;
const [SELECT, READ_BINARY, UPDATE_BINARY] = [0xa4, 0xb0, 0xd6];

/** Version 2 of the application, then version 1, which selects its files with another P2. */
const APPLICATIONS = [
  { select: fromHex('00A4040007D276000085010100'), p2: 0x0c },
  { select: fromHex('00A4040007D2760000850100'), p2: 0x00 },
];

function statusOf(reply: Buffer): number {
  return reply.length < 2 ? 0 : reply.readUInt16BE(reply.length - 2);
}

function refused(code: 'READ_FAILED' | 'WRITE_FAILED', what: string, reply: Buffer): StrongLinkError {
  const statusWord = hexNumber(statusOf(reply), 4);
  return new StrongLinkError(code, `The card refused ${what} (status ${statusWord}). It may be protected.`, {
    statusWord,
  });
}

function noApplication(): StrongLinkError {
  const cure = "This package cannot add one: format the card with a phone or its maker's tools.";
  return badData(`This card is not formatted for NDEF: it lacks the application. ${cure}`, {
    formatted: false,
  });
}

export class Type4Files {
  /** The commands that lead to the selected file. A new session starts by repeating them. */
  private path: Buffer[] = [];
  private isOpen = false;
  private p2 = 0;

  constructor(
    private readonly card: Card,
    private readonly apdu: ApduAccess,
  ) {}

  async selectApplication(): Promise<void> {
    for (const { select, p2 } of APPLICATIONS) {
      if (statusOf(await this.ask(select)) !== OK) continue;
      [this.path, this.p2] = [[select], p2];
      return;
    }
    throw noApplication();
  }

  async selectFile(id: Buffer): Promise<void> {
    const select = Buffer.of(0, SELECT, 0, this.p2, id.length, ...id);
    if (statusOf(await this.ask(select)) !== OK) throw noApplication();
    this.path = [this.path[0], select];
  }

  async read(offset: number, length: number): Promise<Buffer> {
    const reply = await this.ask(Buffer.of(0, READ_BINARY, offset >> 8, offset & 0xff, length));
    if (statusOf(reply) !== OK || reply.length !== length + 2)
      throw refused('READ_FAILED', 'a read of its NDEF file', reply);
    return reply.subarray(0, length);
  }

  /** Sent once, and read back. */
  async write(offset: number, data: Buffer): Promise<void> {
    let reply: Buffer | Failure = NO_BYTES;
    // The session binds the card, and confirming which card it is would end the session.
    const card = { ...this.card, confirm: undefined };
    await settle(card, {
      what: `Writing the NDEF file at byte ${offset}`,
      failureCode: 'WRITE_FAILED',
      details: { offset },
      send: async () => {
        reply = await this.exchange(
          Buffer.of(0, UPDATE_BINARY, offset >> 8, offset & 0xff, data.length, ...data),
        );
        return failed(reply) ? reply : false;
      },
      recover: () => this.recover(),
      isApplied: async () => (await this.read(offset, data.length)).equals(data),
    }).catch((error: unknown) => {
      throw !failed(reply) && reply.length > 0 && statusOf(reply) !== OK
        ? refused('WRITE_FAILED', 'a write to its NDEF file', reply)
        : error;
    });
  }

  /** For commands that change nothing, and so may be repeated. */
  private async ask(command: Buffer): Promise<Buffer> {
    const reply = await readTwice(
      () => this.exchange(command),
      () => this.recover(),
    );
    if (failed(reply)) throw reply.toError('READ_FAILED', 'The card does not answer APDUs');
    return reply;
  }

  private async exchange(command: Buffer): Promise<Buffer | Failure> {
    if (!this.isOpen) {
      const failure = await this.apdu.open();
      if (failure) return failure;
      for (const step of this.path) {
        const reply = await this.apdu.exchange(step);
        if (failed(reply)) return reply;
      }
      this.isOpen = true;
    }
    return this.apdu.exchange(command);
  }

  private recover(): Promise<void> {
    this.isOpen = false;
    return this.card.reselect();
  }
}
