import { badInput, type StrongLinkError } from '../../src/base/errors';
import { isJsonBuffer } from '../../src/base/parse-bytes';
import { isMissing, isPlainObject } from '../../src/base/parse-values';
import type { FieldSpecs, NodeSpec, ValueOf } from './field-spec';

/** What the editor says of one field, for one message. `source` names a place that the value was looked up in. */
export type EditorValue = { value: unknown; source?: string } | { error: StrongLinkError };
export type EditorValues = Partial<Record<string, EditorValue>>;

/** One message's fields. Each is parsed when it is asked for, so one that the operation does not use is ignored. */
export class Input<Fields extends FieldSpecs> {
  private readonly fromPayload: Record<string, unknown>;

  constructor(
    private readonly spec: NodeSpec<Fields>,
    private readonly editor: EditorValues,
    payload: unknown,
  ) {
    const holdsFields = isPlainObject(payload) && !isJsonBuffer(payload) && !spec.isBare?.(payload);
    this.fromPayload = holdsFields ? payload : spec.main ? { [spec.main]: payload } : {};
  }

  /** From the editor, else the payload, else the default. */
  find<Name extends keyof Fields & string>(name: Name): ValueOf<Fields[Name]> | undefined {
    const field = this.spec.fields[name];
    const value = this.unparsed(name);
    return (isMissing(value) ? field.fallback : field.parse(value, name)) as
      ValueOf<Fields[Name]> | undefined;
  }

  get<Name extends keyof Fields & string>(name: Name): ValueOf<Fields[Name]> {
    const value = this.find(name);
    if (value !== undefined) return value;
    const place = name === this.spec.main ? `msg.payload or msg.payload.${name}` : `msg.payload.${name}`;
    throw badInput(`${name} is missing. Set it in the node, or in ${place}.`);
  }

  /** Whether the flow file holds the value itself, rather than the place to look it up. */
  isFixed(name: keyof Fields & string): boolean {
    const set = this.editor[name];
    return set !== undefined && 'value' in set && set.source === undefined;
  }

  private unparsed(name: string): unknown {
    const set = this.editor[name];
    if (!set) return this.fromPayload[name];
    if ('error' in set) throw set.error;
    // A limit or a UID that has silently gone would widen the change.
    const { guard, fallback } = this.spec.fields[name];
    if (isMissing(set.value) && (guard || fallback === undefined)) {
      throw badInput(`${name} is missing: it is set to ${set.source ?? 'a value'}, which holds nothing.`);
    }
    return set.value;
  }
}
