// The record that makes an Android phone open an app, or its page in the store.
import { badInput } from '../../base/errors';
import { parseString } from './given';

export const APP_RECORD_TYPE = 'android.com:pkg';

const PACKAGE_NAME = /^[a-z]\w*(\.[a-z]\w*)+$/i;

/** Also takes the app's link in the store, which is where people find its name. */
export function encodeApp(value: unknown, name: string): Buffer {
  const text = parseString(value, name).trim();
  const app = /[?&]id=([\w.]+)/.exec(text)?.[1] ?? text;
  if (PACKAGE_NAME.test(app)) return Buffer.from(app);
  throw badInput(`${name} must be the package name of an app, such as com.example.app.`);
}

export function decodeApp(payload: Buffer): string | undefined {
  const app = payload.toString('latin1');
  return PACKAGE_NAME.test(app) ? app : undefined;
}
