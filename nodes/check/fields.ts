import { badInput } from '../../src/base/errors';
import { parseGroups } from '../../src/formats/list/entry';
import { guard, nodeSpec, type FieldSpec } from '../common/field-spec';

const group: FieldSpec<string> = {
  kind: 'text',
  parse(value, name) {
    const groups = parseGroups(value, name);
    if (groups.length === 1) return groups[0];
    throw badInput(`${name} must name one group. For several, give their members a further one.`);
  },
};

/** `group` is set in the editor only: a message must not choose the rule that it is judged by. */
export const checkSpec = nodeSpec({ type: 'stronglink-check', fields: { group: guard(group) } });
