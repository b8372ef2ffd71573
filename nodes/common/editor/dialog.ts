// How a node describes its dialog. form.html gives the order of the rows, and this gives their content.
import type { EditorRED } from 'node-red';
import type { DetectedModel } from '../../../src/protocol/models';
import type { Capabilities } from '../../../src/readers/capabilities';
import type { FieldSpec, FieldSpecs, NodeSpec, ValueOf } from '../field-spec';
import type { Control } from './control';
import { knownValue, storedIn, type Values } from './values';
import type { Translate } from './words';

export type FixedType = 'num' | 'str' | 'bin' | 'json';

export interface Note {
  level: 'hint' | 'warning' | 'error' | 'success';
  text: string;
}

export interface FieldView extends FieldSpec {
  /** `list` has an item on each line, `set` a box for each choice; `config` is filled by Node-RED. */
  control?: 'list' | 'set' | 'config' | Control;
  label?: string;
  /** What a message calls it, where a flow file cannot. */
  nameInMessage?: string;
  placeholder?: string;
  /** The fixed types to offer, if not those of its kind. */
  types?: readonly FixedType[];
  required?: true;
  /** It holds a key, so it may be looked up but not fixed. */
  secret?: true;
  notes?: Note[];
  choiceLabel?(choice: string): string;
  /** The heading that a choice stands under. */
  choiceGroup?(choice: string): string | undefined;
  /** Whether a reader can do it; for a field with choices, that choice. */
  needs?(can: Capabilities, choice: string, model: DetectedModel): boolean;
}

export type FieldViews = Record<string, FieldView>;

export interface State {
  /** With the changes made so far. */
  values: Values;
  /** As they were when the dialog opened. */
  saved: Values;
  model?: DetectedModel;
  /** The settings of the chosen reader. */
  reader?: Values;
  t: Translate;
}

/** What a dialog's own buttons can do. */
export interface OpenForm {
  readonly RED: EditorRED;
  readonly root: JQuery;
  readonly state: State;
  /** Fills a field in as if the user had. */
  set(name: string, value: unknown): void;
  useReader(reader: Pick<State, 'model' | 'reader'>): void;
  onChange(listener: () => void): void;
}

export interface Dialog<Fields extends FieldSpecs = FieldSpecs> {
  spec: NodeSpec<Fields>;
  /** Set when no message comes in, so that every field is a fixed value. */
  fixedOnly?: true;
  /** Set when messages come in all the same, but give no field. */
  hasInput?: true;
  /** Set when a field that is not shown would still be used, so that a change must remove it. */
  dropsHidden?: true;
  hasKeyRing?: true;
  /** The config nodes that it needs, as property and node type. A reader, unless given. */
  configs?: Record<string, string>;
  /** Kept in Node-RED's credentials. */
  credentials?: Record<string, { type: 'text' | 'password' }>;
  /** Beside each field's fallback, for a node from the palette. */
  initial?: Values;
  /** The catalogue keys of the outputs' names. */
  outputs?: string[];
  /** The fields that apply now. */
  fields(state: State): FieldViews;
  /** What the node does, for the canvas. */
  label(state: State): string;
  prepare?(form: OpenForm): void;
}

/** Reads the fields that are fixed in the editor. */
export function fixedValues<Fields extends FieldSpecs>(
  { fields }: NodeSpec<Fields>,
  values: Values,
): <Name extends keyof Fields & string>(name: Name) => ValueOf<Fields[Name]> | undefined {
  return (name) =>
    knownValue(fields[name], name, storedIn(values, name)) as ValueOf<Fields[typeof name]> | undefined;
}

/** Whether a choice is, or may turn out to be, one of these. */
export function mayBe<T>(choice: T | undefined, ...candidates: NoInfer<T>[]): boolean {
  return choice === undefined || candidates.includes(choice);
}

export function noted(field: FieldView, text: string, level: Note['level'] = 'hint'): FieldView {
  return { ...field, notes: [...(field.notes ?? []), { level, text }] };
}
