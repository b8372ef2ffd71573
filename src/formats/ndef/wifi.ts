// The credential of Wi-Fi Simple Configuration: fields of an id, a length and a value, high byte first.
import { badInput } from '../../base/errors';
import { describeValue, isMissing } from '../../base/parse-values';
import { parseString, type Given } from './given';
import { decodeUtf8 } from './well-known';

export const WIFI_MEDIA_TYPE = 'application/vnd.wfa.wsc';

export interface Wifi {
  ssid: string;
  password?: string;
  /** One of `WIFI_SECURITIES`, or `other`. */
  security: string;
}

const FIELD = {
  credential: 0x100e,
  index: 0x1026,
  ssid: 0x1045,
  authentication: 0x1003,
  encryption: 0x100f,
  key: 0x1027,
  address: 0x1020,
};
const WEP = 0x0002;

const CODES = {
  wpa2: { authentication: 0x0020, encryption: 0x0008 },
  'wpa-wpa2': { authentication: 0x0022, encryption: 0x000c },
  wpa: { authentication: 0x0002, encryption: 0x0004 },
  open: { authentication: 0x0001, encryption: 0x0001 },
};
type Security = keyof typeof CODES;
export const WIFI_SECURITIES = Object.keys(CODES) as Security[];

/** Also as routers and phones spell it: "WPA2-PSK", "WPA/WPA2 Personal", "none". */
function parseSecurity(value: unknown, name: string): Security {
  const words =
    parseString(value, name)
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const word = words.filter((each) => !['psk', 'personal', 'aes', 'mixed'].includes(each)).join('-');
  const alias = word === 'none' || word === 'nopass' ? 'open' : word === 'wpa2-wpa3' ? 'wpa2' : word;
  const security = WIFI_SECURITIES.find((each) => each === alias);
  if (security) return security;
  const advice =
    word === 'wpa3' ? ' The record has no code for WPA3: use wpa2, if the network allows both.' : '';
  throw badInput(
    `${name} must be one of ${WIFI_SECURITIES.join(', ')}; not ${describeValue(value)}.${advice}`,
  );
}

export function isOpenNetwork({ security }: Given, name: string): boolean {
  return !isMissing(security) && parseSecurity(security, `${name}.security`) === 'open';
}

const word = (value: number): Buffer => Buffer.from([value >> 8, value & 0xff]);

function field(id: number, ...values: Buffer[]): Buffer {
  const value = Buffer.concat(values);
  return Buffer.concat([word(id), word(value.length), value]);
}

export function encodeWifi(given: Given, name: string): Buffer {
  if (isMissing(given.ssid)) throw badInput(`${name} needs an ssid, the name of the network.`);
  const ssid = parseString(given.ssid, `${name}.ssid`, 32);
  const password = parseString(given.password ?? '', `${name}.password`, 64);
  const implied = password === '' ? 'open' : 'wpa2';
  const security = isMissing(given.security) ? implied : parseSecurity(given.security, `${name}.security`);
  if (security === 'open' && password !== '')
    throw badInput(`${name} is an open network, which has no password. Leave out one or the other.`);
  const size = Buffer.byteLength(password);
  if (security !== 'open' && (size < 8 || (size === 64 && !/^[0-9a-f]+$/i.test(password))))
    throw badInput(`${name}.password must have 8 to 63 characters, or 64 hex digits.`);
  return field(
    FIELD.credential,
    field(FIELD.index, Buffer.from([1])),
    field(FIELD.ssid, Buffer.from(ssid)),
    field(FIELD.authentication, word(CODES[security].authentication)),
    field(FIELD.encryption, word(CODES[security].encryption)),
    // Android refuses an open network that has a key.
    ...(password ? [field(FIELD.key, Buffer.from(password))] : []),
    field(FIELD.address, Buffer.alloc(6, 0xff)),
  );
}

function findField(bytes: Buffer | undefined, id: number): Buffer | undefined {
  for (let at = 0; bytes && at + 4 <= bytes.length;) {
    const end = at + 4 + bytes.readUInt16BE(at + 2);
    if (end > bytes.length) break;
    if (bytes.readUInt16BE(at) === id) return bytes.subarray(at + 4, end);
    at = end;
  }
  return undefined;
}

/** The first network. Undefined if there is none with a name that is text. */
export function decodeWifi(payload: Buffer): Wifi | undefined {
  const credential = findField(payload, FIELD.credential);
  const [ssid, password] = [FIELD.ssid, FIELD.key].map((id) => {
    const bytes = findField(credential, id);
    return bytes && decodeUtf8(bytes);
  });
  const [authentication, encryption] = [FIELD.authentication, FIELD.encryption].map((id) => {
    const bytes = findField(credential, id);
    return bytes?.length === 2 ? bytes.readUInt16BE(0) : undefined;
  });
  if (!ssid) return undefined;
  const security = WIFI_SECURITIES.find((each) => CODES[each].authentication === authentication);
  return { ssid, ...(password && { password }), security: (encryption !== WEP && security) || 'other' };
}
