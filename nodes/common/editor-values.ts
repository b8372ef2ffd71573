import type { Node, NodeAPI, NodeMessage } from 'node-red';
import { badInput, messageOf, type StrongLinkError } from '../../src/base/errors';
import { isMissing, parseJson } from '../../src/base/parse-values';
import type { FieldSpecs } from './field-spec';
import { lapsedGuard } from './guards';
import type { EditorValue, EditorValues } from './input';

const LOOKED_UP_TYPES = ['msg', 'flow', 'global', 'env', 'jsonata'];

type Lookup = (msg: NodeMessage) => EditorValue | Promise<EditorValue>;

/** Fixed values go to our own parsers as they were typed: Node-RED's would turn an empty number into 0. */
function fixedValue(name: string, value: unknown, type: unknown): EditorValue {
  try {
    return { value: type === 'json' || type === 'bin' ? parseJson(value, name) : value };
  } catch (error) {
    return { error: error as StrongLinkError };
  }
}

function lookupOf(RED: NodeAPI, node: Node, name: string, expression: string, type: string): Lookup {
  const source = type === 'jsonata' ? 'an expression' : `${type}.${expression}`;
  const failure = (error: unknown): EditorValue => ({
    error: badInput(`${name} could not be taken from ${source}: ${messageOf(error)}`),
  });
  return (msg) =>
    new Promise((resolve) => {
      try {
        RED.util.evaluateNodeProperty(expression, type, node, msg, (error: Error | null, value: unknown) =>
          resolve(error ? failure(error) : { value, source }),
        );
      } catch (error) {
        resolve(failure(error));
      }
    });
}

/** Gives the fields that the editor sets. Lookups can take their time, so messages are kept in order. */
export function editorValuesOf(
  RED: NodeAPI,
  node: Node,
  config: Record<string, unknown>,
  fields: FieldSpecs,
): (msg: NodeMessage) => EditorValues | Promise<EditorValues> {
  const fixed: EditorValues = {};
  const lookups: [string, Lookup][] = [];
  for (const [name, field] of Object.entries(fields)) {
    const value = config[name];
    const type = config[`${name}Type`];
    const lapse = field.guard && lapsedGuard(config, name);
    if (lapse) fixed[name] = { error: lapse };
    else if (field.messageOnly || isMissing(value)) continue;
    else if (typeof type === 'string' && LOOKED_UP_TYPES.includes(type))
      lookups.push([name, lookupOf(RED, node, name, String(value), type)]);
    else fixed[name] = fixedValue(name, value, type);
  }
  if (lookups.length === 0) return () => fixed;

  let previous: Promise<unknown> = Promise.resolve();
  return (msg) => {
    const found = Promise.all(lookups.map(async ([name, lookup]) => [name, await lookup(msg)] as const));
    const values = previous.then(async () => ({ ...fixed, ...Object.fromEntries(await found) }));
    previous = values;
    return values;
  };
}
