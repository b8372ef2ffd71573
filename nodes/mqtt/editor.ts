import { fixedValues, mayBe, noted, type Dialog, type FieldView } from '../common/editor/dialog';
import { mqttSpec } from './fields';

export const mqttDialog: Dialog = {
  spec: mqttSpec,
  fixedOnly: true,
  hasInput: true,
  configs: { reader: 'stronglink-reader', broker: 'mqtt-broker' },
  outputs: [],
  fields({ values, t }) {
    const view = (name: keyof typeof mqttSpec.fields): FieldView =>
      noted({ ...mqttSpec.fields[name], label: t(`mqtt.field.${name}`) }, t(`mqtt.hint.${name}`));
    return {
      prefix: view('prefix'),
      homeAssistant: view('homeAssistant'),
      ...(mayBe(fixedValues(mqttSpec, values)('homeAssistant'), true) && {
        deviceId: view('deviceId'),
        discoveryPrefix: view('discoveryPrefix'),
      }),
      limit: view('limit'),
      maxAge: view('maxAge'),
    };
  },
  label: ({ values, t }) =>
    t(fixedValues(mqttSpec, values)('homeAssistant') ? 'mqtt.withHomeAssistant' : 'node.mqtt'),
};
