// What one node wants the broker to retain, given the other MQTT nodes of this Node-RED.
import { topicLevel } from '../watch/messages';
import { discoveryOf } from './discovery';
import { homeAssistantId, type Scanner } from './names';
import type { ReaderView } from './reader-view';
import type { MqttSettings } from './settings';

/** All the MQTT nodes of one Node-RED. */
export class Neighbourhood {
  readonly running = new Set<RetainedState>();
  /** What each node has left on each broker, which outlasts a deploy that renames its topics. */
  private readonly left = new Map<string, Set<string>>();

  leftBy(nodeId: string, url: string | undefined): Set<string> {
    const key = `${nodeId} ${url}`;
    const topics = this.left.get(key) ?? new Set();
    this.left.set(key, topics);
    return topics;
  }
}

export class RetainedState {
  /** In the order of sending: `online` comes last, and so vouches for the rest. */
  wanted = new Map<string, string>();
  private deviceId: string | undefined;
  private stale: string[] = [];

  constructor(
    private readonly settings: MqttSettings,
    private readonly view: ReaderView,
    private readonly url: () => string | undefined,
    private readonly neighbourhood: Neighbourhood,
  ) {
    neighbourhood.running.add(this);
  }

  /** Undefined without a reader. */
  topic(leaf: 'availability' | 'present'): string | undefined {
    const { name } = this.view;
    return name && `${this.settings.prefix}/${topicLevel(name)}/${leaf}`;
  }

  get scanTopic(): string | undefined {
    return this.deviceId && `${this.settings.prefix}/${this.deviceId}/scanned`;
  }

  /** Another reader that has this one's topics. */
  get hasRival(): boolean {
    return this.sharers().some(({ settings }) => settings.readerId !== this.settings.readerId);
  }

  /** After a deploy, when all the nodes run. In between, one that is restarting would seem to have gone. */
  settle(): void {
    const others = [...this.neighbourhood.running];
    const scanners = others.flatMap(({ scanner }) => scanner ?? []);
    const inUse = (topic: string): boolean =>
      others.some((other) => other.url() === this.url() && other.topics(scanners).includes(topic));
    this.deviceId = this.idAmong(scanners);
    const own = this.topics(scanners);
    this.stale = this.view.name
      ? [...this.left].filter((topic) => !own.includes(topic) && !inUse(topic))
      : [];
    this.update();
  }

  update(): void {
    const { state } = this.view;
    const [present, availability] = [this.topic('present'), this.topic('availability')];
    this.wanted = new Map(this.stale.map((topic) => [topic, '']));
    if (!state || !present || !availability) return;
    for (const [topic, config] of this.discovery(this.deviceId)) this.wanted.set(topic, config);
    if (!state.isOnline) this.wanted.set(availability, 'offline');
    this.wanted.set(present, JSON.stringify(state.uids));
    if (state.isOnline) this.wanted.set(availability, 'online');
  }

  onRetained(topic: string, payload: string): void {
    if (payload) return void this.left.add(topic);
    this.left.delete(topic);
    this.stale = this.stale.filter((each) => each !== topic);
    this.wanted.delete(topic);
  }

  /** The last node of a reader says that it is offline. */
  close(): void {
    const availability = this.topic('availability');
    this.neighbourhood.running.delete(this);
    this.wanted = new Map(availability && this.sharers().length === 0 ? [[availability, 'offline']] : []);
  }

  private get left(): Set<string> {
    return this.neighbourhood.leftBy(this.settings.nodeId, this.url());
  }

  private get scanner(): Scanner | undefined {
    const { homeAssistant, readerId, deviceId } = this.settings;
    const { name } = this.view;
    return homeAssistant && name ? { readerId, name, deviceId } : undefined;
  }

  private idAmong(scanners: Scanner[]): string | undefined {
    return this.scanner && homeAssistantId(this.scanner, scanners);
  }

  private sharers(): RetainedState[] {
    const topic = this.topic('availability');
    return [...this.neighbourhood.running].filter(
      (other) =>
        other !== this && topic && other.url() === this.url() && other.topic('availability') === topic,
    );
  }

  private topics(scanners: Scanner[]): (string | undefined)[] {
    const announced = this.discovery(this.idAmong(scanners)).map(([topic]) => topic);
    return [...announced, this.topic('present'), this.topic('availability')];
  }

  private discovery(id: string | undefined): [string, string][] {
    const { name, model } = this.view;
    const [present, availability] = [this.topic('present'), this.topic('availability')];
    if (!id || !name || !present || !availability) return [];
    const topics = { scanned: `${this.settings.prefix}/${id}/scanned`, present, availability };
    return discoveryOf(this.settings.discoveryPrefix, { id, name, model, topics });
  }
}
