import { lapsedGuard } from '../common/guards';
import { Input } from '../common/input';
import type { NodeConfig } from '../common/messages';
import { mqttSpec } from './fields';

export interface MqttSettings {
  nodeId: string;
  readerId: string;
  prefix: string;
  limit: number;
  /** In ms; 0 for none. */
  maxAge: number;
  homeAssistant: boolean;
  discoveryPrefix: string;
  deviceId?: string;
}

export function settingsOf(config: NodeConfig): MqttSettings {
  // With the default in its place, one site would speak for another, or a stale event open a door.
  const lapse = lapsedGuard(config, 'prefix') ?? lapsedGuard(config, 'maxAge');
  if (lapse) throw lapse;
  const input = new Input(mqttSpec, {}, { ...config });
  const homeAssistant = input.get('homeAssistant');
  return {
    nodeId: config.id,
    readerId: String(config.reader),
    prefix: input.get('prefix'),
    limit: input.get('limit'),
    maxAge: 1000 * input.get('maxAge'),
    homeAssistant,
    discoveryPrefix: homeAssistant ? input.get('discoveryPrefix') : '',
    deviceId: homeAssistant ? input.find('deviceId') : undefined,
  };
}
