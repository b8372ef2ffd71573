// A read-only pass over a reader and a tag, with a report to attach to a bug report.
import { hexNumber } from '../../base/bytes';
import type { Reader } from '../../readers/reader';
import { runChecks, type CheckOptions } from './checks';
import type { Report } from './report';

function settingsOf({ settings }: Reader): string {
  const { model, baud, timeout, deviceId } = settings;
  return `Settings: model ${model}, baud ${baud}, timeout ${timeout}, deviceId ${hexNumber(deviceId, 4)}`;
}

/** `version` is the package's. `last` runs before the trace ends, so that closing the reader can be in it. */
export async function checkReader(
  reader: Reader,
  { version, last, ...options }: CheckOptions & { version: string; last?: () => Promise<void> },
  report: Report,
): Promise<void> {
  const stops = [reader.onTrace((entry) => report.record(entry)), reader.use()];
  report.print(
    `node-red-contrib-stronglink ${version}, Node ${process.version}, ${process.platform} ${process.arch}`,
  );
  report.print(`${settingsOf(reader)}\n`);
  try {
    await runChecks(reader, options, report);
    report.judgeTiming(reader.settings.port);
  } finally {
    await last?.();
    for (const stop of stops) stop();
  }
  report.finish(reader.counters);
}
