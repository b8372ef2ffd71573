import { badInput } from '../../src/base/errors';
import { nodeSpec, numberField, switchField, type FieldSpec } from '../common/field-spec';

const LONGEST_PREFIX = 200;
const ONE_YEAR = 365 * 86_400;

/** The first levels of a topic. Brokers hang up on wildcards and control characters, and keep `$` to themselves. */
function prefixField(fallback: string): FieldSpec<string> {
  return {
    kind: 'text',
    fallback,
    parse(value, name) {
      const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
      if (text.length > LONGEST_PREFIX)
        throw badInput(`${name} must have at most ${LONGEST_PREFIX} characters.`);
      if (/^\$[{(]/.test(text)) throw badInput(`${name} is set to ${text}, which holds nothing.`);
      if (/\{.*\}/.test(text))
        throw badInput(
          `${name} must be without {…}: the reader and event are added, and a variable must be all of it.`,
        );
      const prefix = text.replace(/\/+$/, '');
      if (prefix && !/^\$|[+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(prefix)) return prefix;
      throw badInput(
        `${name} must be the start of a topic, such as ${fallback}: without + and #, or a $ in front.`,
      );
    },
  };
}

const deviceId: FieldSpec<string> = {
  kind: 'text',
  parse(value, name) {
    const id = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
    if (/^[\w-]{1,100}$/.test(id)) return id;
    throw badInput(`${name} must be up to 100 of the characters a-z, A-Z, 0-9, _ and -.`);
  },
};

/** The payload is the event, so these are fixed values. */
export const mqttSpec = nodeSpec({
  type: 'stronglink-mqtt',
  fields: {
    prefix: prefixField('stronglink'),
    limit: numberField(1, 1_000_000, 100_000),
    maxAge: numberField(0, ONE_YEAR, 0),
    homeAssistant: switchField(false),
    discoveryPrefix: prefixField('homeassistant'),
    deviceId,
  },
});
