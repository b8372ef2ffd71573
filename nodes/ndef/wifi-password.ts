import { isMissing, isPlainObject } from '../../src/base/parse-values';
import { isOpenNetwork } from '../../src/formats/ndef/wifi';

export const WIFI_CREDENTIALS = { wifiPassword: { type: 'password' } } as const;

function lacksPassword(record: unknown): record is object {
  return (
    isPlainObject(record) &&
    record.recordType === 'wifi' &&
    isMissing(record.password) &&
    !isOpenNetwork(record, 'records')
  );
}

/** The flow file holds a Wi-Fi record without its password, which is among the node's credentials. */
export function withWifiPassword(records: unknown, password: string | undefined): unknown {
  const complete = (record: unknown): unknown =>
    password && lacksPassword(record) ? { ...record, password } : record;
  return Array.isArray(records) ? records.map(complete) : complete(records);
}
