import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { badInput } from '../src/base/errors';
import { integer } from '../src/base/parse-values';
import { parseKeyList } from '../src/formats/key-list';
import { checkFileSize } from '../src/formats/text-file';
import { DEFAULT_WAIT } from '../src/operations/reader-check/checks';
import { MODELS } from '../src/protocol/models';
import { parseSettings, type ReaderSettings } from '../src/readers/settings';

export const USAGE = `Usage: stronglink-check-reader --device PORT [options]
       npm run check-reader -- --device PORT [options]   (in a clone)

Finds the reader, reads the tag on it, and prints what worked, with reply times and a trace.
It changes nothing on either. If Node-RED uses the port, stop it, or use the check in its RFID sidebar.

  --device PORT    /dev/ttyUSB0, COM3, tcp://host:port or simulator
  --model MODEL    auto (default), ${MODELS.join(', ')}
  --baud RATE      auto (default), or the reader's rate
  --device-id ID   an SL500's four hex digits, where it shares its line (default 0000)
  --keys FILE      keys for the tag, one a line (default: the factory, MAD and NDEF keys)
  --wait SECONDS   how long to wait for a tag (default ${DEFAULT_WAIT / 1000})
  --timeout MS     how long to wait for a reply (default 500)
  --help           this text`;

const FLAGS = {
  device: { type: 'string' },
  model: { type: 'string' },
  baud: { type: 'string' },
  'device-id': { type: 'string' },
  keys: { type: 'string' },
  wait: { type: 'string', default: String(DEFAULT_WAIT / 1000) },
  timeout: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export interface Options {
  settings: ReaderSettings;
  keys: Buffer[];
  /** ms */
  wait: number;
}

/** No error repeats `name`, which may be a key that was given in place of a file. */
function keysIn(name: string): Buffer[] {
  // npm runs scripts in the package's directory, and says here where the user was.
  const file = resolve(process.env.INIT_CWD ?? '', name);
  let content: Buffer;
  try {
    checkFileSize(statSync(file).size, 'key list');
    content = readFileSync(file);
  } catch {
    throw badInput('--keys must name a readable file of at most 1 MB, with one key on a line.');
  }
  const keys = parseKeyList(content);
  if (keys.length === 0) throw badInput('The file that --keys names holds no key.');
  return keys;
}

/** Undefined when help was asked for. */
export function parseOptions(args: string[]): Options | undefined {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  const { device, model, baud, timeout, keys, wait, help } = values;
  if (help) return undefined;
  if (device === undefined || positionals.length > 0)
    throw badInput(
      'Name the port with --device, and every other value with its option. npm needs -- before them.',
    );
  return {
    settings: parseSettings({ port: device, model, baud, timeout, deviceId: values['device-id'] }),
    keys: keys === undefined ? [] : keysIn(keys),
    wait: integer(0, 3600)(wait, '--wait') * 1000,
  };
}
