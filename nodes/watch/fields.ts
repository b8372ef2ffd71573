import { badInput } from '../../src/base/errors';
import { parseUid } from '../../src/base/parse-bytes';
import { integer, listOf, oneOf } from '../../src/base/parse-values';
import { ID_FORMATS } from '../../src/formats/tag-id';
import { KNOWN_TAG_TYPES, TECHNOLOGIES } from '../../src/tags/tag';
import {
  choiceField,
  nodeSpec,
  numberField,
  ONE_DAY,
  switchField,
  type FieldSpec,
} from '../common/field-spec';

const REPEAT_WHEN_SWITCHED_ON = 1000;

export const TAG_TYPE_FILTERS = [...KNOWN_TAG_TYPES, 'unknown', ...TECHNOLOGIES] as const;

const repeat: FieldSpec<number> = {
  kind: 'number',
  fallback: 0,
  parse(value, name) {
    if (value === true || value === 'true') return REPEAT_WHEN_SWITCHED_ON;
    return value === false || value === 'false' ? 0 : integer(0, ONE_DAY)(value, name);
  },
};

const topic: FieldSpec<string> = {
  kind: 'text',
  fallback: 'stronglink/{reader}/{event}',
  parse(value, name) {
    if (typeof value === 'string' && !/[+#]/.test(value)) return value.trim();
    throw badInput(`${name} must be text without the wildcards + and #.`);
  },
};

const uids: FieldSpec<string[]> = { kind: 'text', parse: listOf(parseUid), fallback: [], guard: true };
const tagTypes: FieldSpec<string[]> = {
  kind: 'text',
  parse: listOf(oneOf(TAG_TYPE_FILTERS)),
  choices: TAG_TYPE_FILTERS,
  fallback: [],
  guard: true,
};

/** The node has no input, so these are fixed values. */
export const watchSpec = nodeSpec({
  type: 'stronglink-watch',
  fields: {
    hold: numberField(0, ONE_DAY, 250),
    repeat,
    resting: choiceField(['report', 'skip'], 'report'),
    topic,
    idFormat: choiceField(['none', ...ID_FORMATS], 'none'),
    uids,
    tagTypes,
    ndef: switchField(false),
  },
});
