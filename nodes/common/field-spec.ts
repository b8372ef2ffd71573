// A node's fields, declared once for its runtime and its dialog. Pure.
import { ENCODINGS, parseKey, parseUid } from '../../src/base/parse-bytes';
import { integer, oneOf, parseConfirm, parseSwitch, type Parser } from '../../src/base/parse-values';
import { KEY_TYPES } from '../../src/tags/classic';
import { MOST_BLOCKS } from '../../src/tags/vicinity';

export interface FieldSpec<T = unknown> {
  kind: 'number' | 'switch' | 'confirm' | 'choice' | 'bytes' | 'text' | 'json';
  parse: Parser<T>;
  choices?: readonly string[];
  fallback?: T;
  /** A key: never read from the flow file. */
  messageOnly?: true;
  /** It narrows what a node does. A variable or lookup that holds nothing is then refused, never defaulted. */
  guard?: true;
}

export type FieldSpecs = Record<string, FieldSpec>;
export type ValueOf<Spec> = Spec extends FieldSpec<infer T> ? T : never;

export interface NodeSpec<Fields extends FieldSpecs = FieldSpecs> {
  type: string;
  fields: Fields;
  /** The field that a bare payload stands for. */
  main?: string;
  /** Whether this payload, though a plain object, is itself the main field's value. */
  isBare?(payload: Record<string, unknown>): boolean;
}

export function nodeSpec<Fields extends FieldSpecs>(
  spec: NodeSpec<Fields> & { main?: keyof Fields },
): NodeSpec<Fields> {
  return spec;
}

export function numberField(min: number, max: number, fallback?: number): FieldSpec<number> {
  return { kind: 'number', parse: integer(min, max), fallback };
}

export function choiceField<const T extends string>(
  choices: readonly T[],
  fallback?: NoInfer<T>,
): FieldSpec<T> {
  return { kind: 'choice', parse: oneOf(choices), choices, fallback };
}

export function switchField(fallback?: boolean): FieldSpec<boolean> {
  return { kind: 'switch', parse: parseSwitch, fallback };
}

export function guard<T>(field: FieldSpec<T>): FieldSpec<T> {
  return { ...field, guard: true };
}

/** For a value whose meaning depends on other fields, or on the reader. */
export function laterField(kind: FieldSpec['kind']): FieldSpec<unknown> {
  return { kind, parse: (value) => value };
}

export const ONE_DAY = 86_400_000;

export const blockField = numberField(0, MOST_BLOCKS - 1);
export const countField = numberField(1, MOST_BLOCKS, 1);
export const encodingField = choiceField(ENCODINGS, 'hex');
export const confirmField: FieldSpec<boolean> = { kind: 'confirm', parse: parseConfirm, fallback: false };
export const uidField: FieldSpec<string> = { kind: 'bytes', parse: parseUid, guard: true };
export const keyField: FieldSpec<Buffer> = { kind: 'bytes', parse: parseKey, messageOnly: true };

/** Of every node that touches a tag. */
export const tagFields = { uid: uidField, wait: numberField(0, ONE_DAY, 0) };

/** Of every node that may have to log in. The key ring, `keys`, is a config node and no field. */
export const loginFields = { ...tagFields, key: keyField, keyType: choiceField(KEY_TYPES) };
