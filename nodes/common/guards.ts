// Node-RED replaces ${VAR} before it builds a node, so an empty variable looks like a field that was left empty.
import { badInput, type StrongLinkError } from '../../src/base/errors';
import { isMissing } from '../../src/base/parse-values';

const VARIABLE = /^\$(\{\S+\}|\(\S+\))$/;

interface RunningConfig {
  id?: string;
  /** Node-RED's flow or subflow instance, which has its nodes as they were saved. */
  _flow?: {
    flow?: Partial<Record<'nodes' | 'configs', Record<string, Record<string, unknown> | undefined>>>;
  };
}

function variableIn(value: unknown): string | undefined {
  return [value].flat().find((each): each is string => typeof each === 'string' && VARIABLE.test(each));
}

/** Also a list with no entries. */
function isEmpty(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isEmpty);
  return isMissing(value) || (typeof value === 'string' && /^[\s,;[\]]*$/.test(value));
}

/** The refusal of a guard that is written as a variable, if that is empty or not set. */
export function lapsedGuard(config: Record<string, unknown>, name: string): StrongLinkError | undefined {
  const { id = '', _flow } = config as RunningConfig;
  const unset = variableIn(config[name]);
  const saved = _flow?.flow?.nodes?.[id] ?? _flow?.flow?.configs?.[id];
  const variable = unset ?? (isEmpty(config[name]) && variableIn(saved?.[name]));
  if (!variable) return undefined;
  return badInput(`${name} is missing: it is set to ${variable}, which holds nothing.`);
}
