#!/usr/bin/env node
// The command stronglink-check-reader, which is npm run check-reader in a clone.
import { packageVersion } from '../nodes/admin/package-version';
import { createReader } from '../nodes/reader/create-reader';
import { messageOf } from '../src/base/errors';
import { checkReader } from '../src/operations/reader-check/check-reader';
import { Report } from '../src/operations/reader-check/report';
import { parseOptions, USAGE, type Options } from './options';

async function check({ settings, keys, wait }: Options): Promise<boolean> {
  const { reader, simulator } = createReader('check-reader', settings);
  const report = new Report(console.log);
  simulator?.place();
  // Closing fails the check in hand, so Ctrl-C still gives the trace.
  process.once('SIGINT', () => void reader.close());
  await checkReader(reader, { version: packageVersion(), keys, wait, last: () => reader.close() }, report);
  return !report.hasFailures;
}

async function main(): Promise<number> {
  let options: Options | undefined;
  try {
    options = parseOptions(process.argv.slice(2));
  } catch (error) {
    console.error(`${messageOf(error)}\n\n${USAGE}`);
    return 2;
  }
  if (options) return (await check(options)) ? 0 : 1;
  console.log(USAGE);
  return 0;
}

// A pipe that closes early, as to `head`, must not keep the reader from being put back as it was found.
process.stdout.on('error', () => undefined);
void main().then((code) => (process.exitCode = code));
