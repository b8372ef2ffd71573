import { Presence } from '../../src/operations/watch';
import type { Reader } from '../../src/readers/reader';
import type { Tag } from '../../src/tags/tag';
import type { ReaderNode } from '../common/reader-node';
import { LEASE_TIME, type Arrival, type LiveView, type TraceRow } from './api';
import { summaryOf } from './deployed';
import { hasSeries } from './running-series';
import { TraceLog } from './trace-log';

const TICK = 200;
const HOLD = 250;
export const MAX_ARRIVALS = 10;

export interface MonitorHost {
  /** The node as it is now: each deploy may replace it. */
  findNode(): ReaderNode | undefined;
  publish(view: LiveView): void;
}

/** Watches one reader for as long as a sidebar renews its lease. Between leases it has no listener and no timer. */
export class Monitor {
  private readonly presence = new Presence({ hold: HOLD, repeat: 0 });
  private arrivals: Arrival[] = [];
  private watchUntil = 0;
  private traceUntil = 0;
  private timer: NodeJS.Timeout | undefined;
  private log: TraceLog | undefined;
  private followed: { reader?: Reader; log?: TraceLog; stops: (() => void)[] } = { stops: [] };
  private published = '';

  constructor(private readonly host: MonitorHost) {}

  renew(withTrace: boolean): void {
    this.watchUntil = performance.now() + LEASE_TIME;
    if (withTrace) this.traceUntil = this.watchUntil;
    this.timer ??= setInterval(() => this.update(), TICK).unref();
    this.update();
  }

  viewOf(node: ReaderNode): LiveView {
    const summary = summaryOf(node);
    return {
      ...summary,
      tags: summary.phase === 'ready' ? this.presence.tags : [],
      arrivals: this.arrivals,
      hasSeries: hasSeries(node.reader),
      placed: node.simulator?.tags.map(({ tag, tagType }) => ({ uid: tag.uid, tagType })),
    };
  }

  traceFrom(id: number): TraceRow[] {
    return this.log?.rowsFrom(id) ?? [];
  }

  private update(): void {
    const now = performance.now();
    const isLeased = now < this.watchUntil;
    const node = isLeased ? this.host.findNode() : undefined;
    this.log = now < this.traceUntil ? (this.log ?? new TraceLog()) : undefined;
    this.follow(node?.reader, this.log);
    if (node) this.publish(this.viewOf(node));
    if (isLeased) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private follow(reader: Reader | undefined, log: TraceLog | undefined): void {
    if (reader === this.followed.reader && log === this.followed.log) return;
    for (const stop of this.followed.stops) stop();
    this.presence.interrupt();
    const stops = reader ? [reader.onLook((tags) => this.see(tags), { startsComplete: true })] : [];
    if (reader && log) stops.push(reader.onTrace((entry) => log.add(entry)));
    this.followed = { reader, log, stops };
  }

  private see(tags: readonly Tag[] | undefined): void {
    this.log?.endLook(tags);
    if (!tags) return this.presence.interrupt();
    for (const { event, tag } of this.presence.see(tags, performance.now())) {
      if (event === 'arrived')
        this.arrivals = [{ time: Date.now(), tag }, ...this.arrivals].slice(0, MAX_ARRIVALS);
    }
  }

  private publish(view: LiveView): void {
    const text = JSON.stringify(view);
    if (text !== this.published) this.host.publish(view);
    this.published = text;
  }
}
