import { parseTimeZone } from '../../src/access/time-zone';
import { badInput } from '../../src/base/errors';
import { guard, nodeSpec, numberField, type FieldSpec } from '../common/field-spec';

export const LIST_TYPE = 'stronglink-list';
export const MAX_LOG_SIZE = 100_000;

const timezone: FieldSpec<string> = { kind: 'text', parse: parseTimeZone };

const file: FieldSpec<string> = {
  kind: 'text',
  parse(value, name) {
    // "Copy as path" in Windows adds the quotes.
    const path = typeof value === 'string' ? value.trim().replace(/^"(.+)"$/, '$1') : '';
    if (path === '' || path.includes('\0')) throw badInput(`${name} must be the path of a CSV file.`);
    if (/\.(xlsx?|ods|numbers|json)$/i.test(path))
      throw badInput(`${name} must be CSV: save it in that format.`);
    return path;
  },
};

export const listSpec = nodeSpec({
  type: LIST_TYPE,
  fields: {
    timezone: guard(timezone),
    file: guard(file),
    logSize: numberField(0, MAX_LOG_SIZE, 1000),
    logDays: numberField(1, 3650, 90),
  },
});
