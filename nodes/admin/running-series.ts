// The one series that a reader may have. It lasts only while its page keeps asking for the next tag, and never outlasts a deploy.
import { randomUUID } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import { badInput, StrongLinkError } from '../../src/base/errors';
import { RecentMap } from '../../src/base/recent-map';
import { Series, type SeriesOrder } from '../../src/operations/attended/series';
import type { Reader } from '../../src/readers/reader';
import { LEASE_TIME } from './api';
import { LONGEST_IDLE, type SeriesEnd, type SeriesStart, type SeriesStep } from './write-api';

/** ms for which one request waits for a tap. */
const PATIENCE = 1000;
const DEPLOY_EVENT = 'flows:stopping';

const running = new Map<string, RunningSeries>();
/** A series mostly ends between two requests, and its page is still to learn why. */
const lastSteps = new RecentMap<string, SeriesStep>(16);

export function hasSeries(reader: Reader | undefined): boolean {
  return [...running.values()].some((each) => each.reader === reader);
}

export function refuseDuringSeries(reader: Reader): void {
  if (!hasSeries(reader)) return;
  const message = `An editor is writing to each tag that is tapped on "${reader.name}". Stop that first.`;
  throw new StrongLinkError('BUSY', message);
}

/** A series that has ended gives its last step instead. */
export function stepOf(
  name: string,
  step: (series: RunningSeries) => Promise<SeriesStep>,
): Promise<SeriesStep> | SeriesStep {
  const series = running.get(name);
  const answer = series ? step(series) : lastSteps.get(name);
  if (!answer) throw badInput('No such series is running. Node-RED may have been restarted.');
  return answer;
}

export class RunningSeries {
  private readonly name = randomUUID();
  private readonly series: Series;
  private readonly endForDeploy = (): void => void this.end('deployed');
  private lease: NodeJS.Timeout | undefined;
  private ended: SeriesEnd | undefined;
  private wroteAt = performance.now();

  /** `events` are Node-RED's. */
  constructor(
    readonly reader: Reader,
    order: SeriesOrder,
    private readonly events: EventEmitter,
  ) {
    this.series = new Series(reader, order);
  }

  async start(left: AbortSignal): Promise<SeriesStart> {
    refuseDuringSeries(this.reader);
    running.set(this.name, this);
    this.events.on(DEPLOY_EVENT, this.endForDeploy);
    try {
      return { series: this.name, resting: await this.attended(left, () => this.series.start()) };
    } catch (error) {
      await this.end('stopped');
      throw error;
    }
  }

  async next(left: AbortSignal): Promise<SeriesStep> {
    if (performance.now() - this.wroteAt > LONGEST_IDLE) return this.end('idle');
    const tap = await this.attended(left, () => this.series.next(PATIENCE));
    if (tap?.outcome === 'written') this.wroteAt = performance.now();
    return { counts: this.series.counts, tap, ended: this.ended };
  }

  async end(why: SeriesEnd): Promise<SeriesStep> {
    this.ended ??= why;
    clearTimeout(this.lease);
    this.events.off(DEPLOY_EVENT, this.endForDeploy);
    await this.series.end();
    const last = { counts: this.series.counts, ended: this.ended };
    lastSteps.set(this.name, last);
    running.delete(this.name);
    return last;
  }

  /** The series ends if the page leaves during `work`, or does not come back after it. */
  private async attended<T>(left: AbortSignal, work: () => Promise<T>): Promise<T> {
    const abandon = (): void => void this.end('abandoned');
    clearTimeout(this.lease);
    left.addEventListener('abort', abandon);
    try {
      return await work();
    } finally {
      left.removeEventListener('abort', abandon);
      clearTimeout(this.lease);
      if (!this.ended) this.lease = setTimeout(abandon, LEASE_TIME).unref();
    }
  }
}
