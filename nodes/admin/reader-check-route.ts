// The reader check of the sidebar. It runs on the deployed reader, in turn with the flow's messages.
import type { NodeAPI } from 'node-red';
import { integer } from '../../src/base/parse-values';
import { checkReader } from '../../src/operations/reader-check/check-reader';
import { DEFAULT_WAIT } from '../../src/operations/reader-check/checks';
import { Report, type Finding } from '../../src/operations/reader-check/report';
import { deployedReader } from './deployed';
import { packageVersion } from './package-version';
import type { Route } from './route';
import { keysOf } from './tag-routes';

export interface CheckResult {
  findings: Finding[];
  /** The whole of it, as the command prints it. */
  report: string;
}

export function addReaderCheckRoute(RED: NodeAPI, route: Route): void {
  route('post', 'readers/:id/check', 'write', async ({ id, fields, signal }): Promise<CheckResult> => {
    const wait = integer(0, 60_000)(fields.wait ?? DEFAULT_WAIT, 'wait');
    const options = { version: packageVersion(), keys: keysOf(RED, fields.keys), wait, signal };
    const lines: string[] = [];
    const report = new Report((line) => lines.push(line));
    await checkReader(deployedReader(RED, id), options, report);
    return { findings: report.findings, report: lines.join('\n') };
  });
}
