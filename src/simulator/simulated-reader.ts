import { NO_BYTES } from '../base/bytes';
import { StrongLinkError } from '../base/errors';
import { parseUid } from '../base/parse-bytes';
import type { FrameParser } from '../protocol/framing/frame-parser';
import type { Model } from '../protocol/models';
import { Device, type ReaderState } from './device';
import { Faults, type HeardRequest, type Strikes } from './faults';
import { FAMILIES } from './firmware/families';
import { Interpreter } from './firmware/interpreter';
import { encodeReply, firmwareParser, transmit, type Incoming } from './frames';
import { Line, type Connection, type Host } from './line';
import type { Quirks } from './quirks';
import { TagStore, tagTypesOf, type PlaceOptions } from './tag-store';
import type { SimulatedTagType } from './tag-types';
import type { SimulatedTag } from './tags/chip';
import { withTearing } from './tearing';

export type { Connection, Faults, HeardRequest, Host, PlaceOptions, Quirks, ReaderState, SimulatedTag };
export type { Fault, FaultKind } from './faults';

export interface SimulatorOptions {
  model: Model;
  /** Default 19200 for the SL500 and SL013, else 115200. An SL500 is back at 19200 after a power cut. */
  baud?: number;
  /** Whether bytes take their time on the wire. Otherwise a reply comes on the next turn of the event loop. */
  wireTime?: boolean;
  quirks?: Quirks;
}

/** A BA/BD frame has nothing to resynchronise on, so an unfinished one is forgotten after this many ms. */
const FRAME_PATIENCE = 100;

/** A reader and the tags in front of it, behind a stream of bytes. */
export class SimulatedReader {
  readonly model: Model;
  /** The types that this model can see, its usual one first. */
  readonly tagTypes: SimulatedTagType[];
  readonly faults: Faults;
  /** Called before a request is carried out, and before any fault strikes it. */
  onRequest?: (request: HeardRequest) => void;

  private readonly device: Device;
  private readonly interpreter: Interpreter;
  private readonly store: TagStore;
  private readonly lines = new Set<Line>();
  private readonly takesTime: boolean;
  private readonly parser: FrameParser<Incoming>;
  private lastHeard = 0;
  private isPlugged = true;
  private powerCuts = 0;

  constructor({ model, baud, wireTime = false, quirks = {} }: SimulatorOptions) {
    this.model = model;
    this.takesTime = wireTime;
    this.tagTypes = tagTypesOf(model);
    this.store = new TagStore(model);
    this.device = new Device(model, FAMILIES[model].powerUp, baud, quirks);
    this.interpreter = new Interpreter(this.device, FAMILIES[model].firmware(this.device));
    this.parser = firmwareParser(this.interpreter.protocol.framing);
    this.faults = new Faults({
      inject: (bytes) => this.lines.forEach((line) => line.send(Buffer.from(bytes))),
      setPlugged: (isPlugged) => this.setPlugged(isPlugged),
      powerCut: (ms) => this.powerCut(ms),
    });
  }

  get state(): ReaderState {
    return this.device.state;
  }

  /** The tags in the field. */
  get tags(): SimulatedTag[] {
    return [...this.device.field.chips];
  }

  place(options: PlaceOptions | SimulatedTag = {}): SimulatedTag {
    const chip = this.store.obtain(options, this.device.field.chips);
    this.device.field.add(chip);
    return chip;
  }

  /** Removes one tag, or all. */
  remove(uid?: string): SimulatedTag[] {
    return this.device.field.remove(uid === undefined ? undefined : parseUid(uid, 'uid'));
  }

  /** Without `baud` the rates always match, as behind a serial server. */
  connect(host: Host, baud?: number): Connection {
    if (!this.isPlugged) throw new StrongLinkError('DISCONNECTED', 'The simulated reader is unplugged.');
    const line = new Line(host, baud, this.takesTime);
    this.lines.add(line);
    return {
      write: (bytes, sentAt) => this.hear(line, bytes, sentAt),
      setBaud: (rate) => void (line.baud = rate),
      close: () => {
        line.close();
        this.lines.delete(line);
      },
    };
  }

  private hear(line: Line, bytes: Buffer, sentAt?: number): void {
    if (!line.isOpen) return;
    line.occupy(bytes.length, line.baud ?? this.state.baud, sentAt);
    if (this.faults.echo) line.send(Buffer.from(bytes));
    if (!this.isListening(line)) return;
    const now = performance.now();
    if (!this.interpreter.protocol.framing.stuffed && now - this.lastHeard > FRAME_PATIENCE)
      this.parser.flush();
    this.lastHeard = now;
    for (const request of this.parser.push(bytes)) if (this.isListening(line)) this.serve(line, request);
  }

  private isListening(line: Line): boolean {
    return !this.faults.silent && this.device.isAwake && line.carries(this.state.baud);
  }

  private serve(line: Line, request: Incoming): void {
    const { interpreter, powerCuts } = this;
    const { quirks } = this.device;
    const { baud } = this.state;
    let strikes: Strikes = {};
    if (!request.isDamaged) {
      if (!interpreter.isAddressed(request)) return;
      const heard = { name: interpreter.nameOf(request.code), code: request.code, data: request.data };
      this.onRequest?.(heard);
      strikes = this.faults.strike(heard, interpreter.isChange(request.code));
      // Either hook may have stopped the reader.
      if (strikes.dropRequest || this.faults.silent || powerCuts !== this.powerCuts) return;
    }
    const damaged = { code: request.code, data: NO_BYTES, isDamaged: true } as const;
    const reply = withTearing(this.device.field.chips, strikes, (all) =>
      interpreter.answer(strikes.corruptRequest ? damaged : request, all),
    );
    if (!reply || baud > (quirks.maxBaud ?? Infinity)) return;
    transmit(line, encodeReply(interpreter.protocol.framing, reply, quirks), baud, strikes);
  }

  private setPlugged(isPlugged: boolean): void {
    this.isPlugged = isPlugged;
    if (isPlugged) return;
    for (const line of this.lines) {
      line.close();
      // A real port never reports its loss from inside a write.
      queueMicrotask(() => this.lines.delete(line) && line.host.lost());
    }
  }

  private powerCut(ms: number): void {
    this.powerCuts++;
    this.parser.flush();
    for (const line of this.lines) line.discardUnsent();
    this.device.restart(ms);
  }
}
