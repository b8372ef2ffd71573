// What Home Assistant's MQTT discovery is told of a reader.

export interface Device {
  id: string;
  name: string;
  model?: string;
  topics: { scanned: string; present: string; availability: string };
}

/** Where Home Assistant announces its start. That is a setting of its own, which need not follow the prefix. */
export function birthTopicsOf(discoveryPrefix: string): Set<string> {
  return new Set(['homeassistant/status', `${discoveryPrefix}/status`]);
}

/** Topics and their payloads. */
export function discoveryOf(
  discoveryPrefix: string,
  { id, name, model, topics }: Device,
): [string, string][] {
  const objectId = `stronglink_${id}`;
  const device = { identifiers: [objectId], name, manufacturer: 'StrongLink', model };
  const components = {
    tag: { topic: topics.scanned, value_template: '{{ value_json.id }}', device },
    binary_sensor: {
      name: 'Tag present',
      unique_id: `${objectId}_present`,
      // The class `presence` would read Home and Away.
      device_class: 'occupancy',
      state_topic: topics.present,
      value_template: "{{ 'ON' if value_json else 'OFF' }}",
      json_attributes_topic: topics.present,
      json_attributes_template: '{"uids": {{ value }} }',
      availability_topic: topics.availability,
      qos: 1,
      device,
    },
  };
  return Object.entries(components).map(([component, config]) => [
    `${discoveryPrefix}/${component}/${objectId}/config`,
    JSON.stringify(config),
  ]);
}
