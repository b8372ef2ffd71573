import type { HeldEvent } from './held-queue';

const STRIKES = 3;
/** Events of watch and check nodes differ in size, and no broker draws its line among them. */
const SMALL = 512;
/** Only a tag full of NDEF records gives more. */
const LARGE = 4096;

/** MQTT 3 has no refusals: a broker hangs up instead. That is told from a bad line by how it repeats. */
export class HangUps {
  private readonly largestTaken = new Map<string, number>();
  private suspect: HeldEvent | undefined;
  private strikes = 0;

  taken({ topic, payload }: HeldEvent): void {
    this.largestTaken.set(topic, Math.max(this.largestTaken.get(topic) ?? SMALL, Buffer.byteLength(payload)));
  }

  /** For a connection that had worked until this event, alone, was sent on it. */
  judge(event: HeldEvent): 'chance' | 'too-large' | 'forbidden' {
    this.strikes = event === this.suspect ? this.strikes + 1 : 1;
    this.suspect = event;
    if (this.strikes < STRIKES) return 'chance';
    return Buffer.byteLength(event.payload) > (this.largestTaken.get(event.topic) ?? LARGE)
      ? 'too-large'
      : 'forbidden';
  }
}
