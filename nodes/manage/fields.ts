import { parseDate } from '../../src/formats/list/dates';
import { parseGroups, parseHoursText, parseName, parseYesOrNo } from '../../src/formats/list/entry';
import { LIST_FORMATS } from '../../src/formats/list/limits';
import { ID_FORMATS } from '../../src/formats/tag-id';
import {
  choiceField,
  guard,
  laterField,
  nodeSpec,
  numberField,
  ONE_DAY,
  switchField,
  uidField,
} from '../common/field-spec';
import { MAX_LOG_SIZE } from '../list/fields';

export const manageSpec = nodeSpec({
  type: 'stronglink-manage',
  main: 'data',
  /** An export in JSON that a JSON node has parsed, or the result of `list`. */
  isBare: (payload) => Array.isArray(payload.entries) && !('operation' in payload),
  fields: {
    operation: choiceField(['list', 'set', 'remove', 'learn', 'import', 'export', 'log'], 'list'),
    uid: uidField,
    // In a flow file, `name` is the name of the node. A message may use either.
    entryName: { kind: 'text', parse: parseName },
    enabled: guard({ kind: 'switch', parse: parseYesOrNo }),
    groups: guard({ kind: 'text', parse: parseGroups }),
    validFrom: guard({ kind: 'text', parse: parseDate }),
    validUntil: guard({ kind: 'text', parse: parseDate }),
    hours: guard({ kind: 'text', parse: parseHoursText }),
    data: laterField('text'),
    wait: numberField(0, ONE_DAY, 30_000),
    replace: guard(switchField(false)),
    idFormat: choiceField(['none', ...ID_FORMATS], 'hex'),
    format: choiceField(LIST_FORMATS, 'csv'),
    count: numberField(1, MAX_LOG_SIZE, 100),
  },
});
