// Turns a dialog into the definition that Node-RED registers.
import type { EditorRED } from 'node-red';
import { isMissing } from '../../../src/base/parse-values';
import { openConfigButtonsToKeyboard } from './config-buttons';
import type { Dialog, State } from './dialog';
import { Form } from './form';
import { problemOf } from './problem';
import { configuredModel, followReader, readerWithId } from './reader-model';
import { textOf, type Values } from './values';
import { translatorOf, type Speaker } from './words';

export type EditedNode = Values & Speaker;

interface Property {
  value?: unknown;
  type?: string;
  required?: boolean;
  validate?(this: EditedNode, value: unknown, options: unknown): string | true;
}

const COLOR = '#8FC7C0';

/** Node-RED saves every input that it finds, which would add an empty property to a node that has none. */
export function leaveAbsent(input: JQuery, saved: unknown): void {
  if (isMissing(saved) && ['', '_ADD_', null].includes(input.val() as string | null)) input.removeAttr('id');
}

function stateOf(RED: EditorRED, node: EditedNode): State {
  const reader = readerWithId(RED, node.reader);
  return { values: node, saved: node, reader, model: configuredModel(reader), t: translatorOf(node) };
}

function fieldProperties(RED: EditorRED, dialog: Dialog): Record<string, Property> {
  const properties: Record<string, Property> = {};
  for (const [name, { fallback, messageOnly }] of Object.entries(dialog.spec.fields)) {
    if (messageOnly) continue;
    properties[name] = {
      value: dialog.initial?.[name] ?? (Array.isArray(fallback) ? undefined : fallback),
      // Node-RED shows a returned text only if the function declares both parameters.
      // eslint-disable-next-line @typescript-eslint/no-unused-vars
      validate(_value, _options) {
        const state = stateOf(RED, this);
        const view = dialog.fields(state)[name];
        return (view && problemOf(RED, name, view, state)) ?? true;
      },
    };
    if (!dialog.fixedOnly) properties[`${name}Type`] = { value: dialog.initial?.[`${name}Type`] };
  }
  return properties;
}

function define(RED: EditorRED, dialog: Dialog, isConfig: boolean, plain: Record<string, Property>): object {
  const defaults = { ...plain, ...fieldProperties(RED, dialog) };
  let form: Form | undefined;
  return {
    defaults,
    ...(dialog.credentials && { credentials: dialog.credentials }),
    paletteLabel(this: Speaker): string {
      return translatorOf(this)(`node.${dialog.spec.type.replace('stronglink-', '')}`);
    },
    label(this: EditedNode): string {
      return textOf(this.name) || dialog.label(stateOf(RED, this));
    },
    oneditprepare(this: EditedNode): void {
      const saved = Object.fromEntries(['id', ...Object.keys(defaults)].map((name) => [name, this[name]]));
      const root = $(isConfig ? '#node-config-dialog-edit-form' : '#dialog-form');
      form = new Form(RED, root, dialog, saved, translatorOf(this));
      openConfigButtonsToKeyboard(form);
      if ('reader' in plain) followReader(form);
      dialog.prepare?.(form);
    },
    oneditsave(this: EditedNode): void {
      Object.assign(this, form?.changes());
      for (const name of Object.keys(plain))
        leaveAbsent($(`#node-${isConfig ? 'config-' : ''}input-${name}`), this[name]);
    },
  };
}

export function configDefinition(RED: EditorRED, dialog: Dialog): object {
  return { category: 'config', ...define(RED, dialog, true, { name: { value: '' } }) };
}

export function flowDefinition(RED: EditorRED, dialog: Dialog): object {
  const { spec, fixedOnly, outputs = ['result'], configs = { reader: 'stronglink-reader' } } = dialog;
  const plain: Record<string, Property> = {
    name: { value: '' },
    ...Object.fromEntries(
      Object.entries(configs).map(([name, type]) => [name, { value: '', type, required: true }]),
    ),
    ...(dialog.hasKeyRing && { keys: { value: '', type: 'stronglink-keys', required: false } }),
  };
  return {
    category: 'RFID',
    color: COLOR,
    icon: `${spec.type}.svg`,
    inputs: fixedOnly && !dialog.hasInput ? 0 : 1,
    outputs: outputs.length,
    outputLabels(this: EditedNode, index: number): string {
      return translatorOf(this)(`output.${outputs[index]}`);
    },
    labelStyle(this: EditedNode): string {
      return this.name ? 'node_label_italic' : '';
    },
    ...define(RED, dialog, false, plain),
  };
}
