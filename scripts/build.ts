import { spawnSync } from 'node:child_process';
import { buildEditor } from './build-editor';
import { buildRuntime } from './build-runtime';

// esbuild checks no types.
const checked = spawnSync(
  process.execPath,
  [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'],
  { stdio: 'inherit' },
);
buildRuntime();
buildEditor();
process.exitCode = checked.status ?? 1;
