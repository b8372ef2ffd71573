// npm run dev: the demo, rebuilt and restarted whenever a source file changes.
import { spawnSync } from 'node:child_process';
import { readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { TscWatchClient } from 'tsc-watch/client';
import { buildRuntime } from './build-runtime';
import { withDemo, type Demo } from './demo/demo';
import { PACKAGE_ROOT } from './demo/node-red-process';

/** tsc sees the runtime's files only. */
const EDITOR_FOLDERS = ['src', 'nodes', 'locales', 'icons'];
/** Longer than tsc waits after a change, so that one save gives one restart. */
const QUIET_TIME = 600;

/** In a process of its own, since it imports the dialogs' code, which this one would keep. */
function buildEditor(): boolean {
  const script = join(__dirname, 'build-editor.ts');
  return spawnSync(process.execPath, [require.resolve('tsx/cli'), script], { stdio: 'inherit' }).status === 0;
}

function rebuild(): boolean {
  try {
    buildRuntime();
  } catch {
    // esbuild has printed the cause.
    return false;
  }
  return buildEditor();
}

/** Folder by folder: Node 20's recursive watch loses a file that an editor saves by renaming. */
function watchFolders(onChange: () => void): () => void {
  const foldersIn = (folder: string): string[] => [
    folder,
    ...readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .flatMap(({ name }) => foldersIn(join(folder, name))),
  ];
  const folders = EDITOR_FOLDERS.flatMap((name) => foldersIn(join(PACKAGE_ROOT, name)));
  const watchers = folders.map((folder) => watch(folder, onChange));
  return () => watchers.forEach((watcher) => watcher.close());
}

function restartOnChange(demo: Demo): void {
  let isTypeChecked = false;
  let timer: NodeJS.Timeout | undefined;
  let restarted = Promise.resolve();
  const changed = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // There may be new folders.
      stopWatching();
      stopWatching = watchFolders(changed);
      restarted = restarted.then(() => (isTypeChecked && rebuild() ? demo.restart() : undefined));
    }, QUIET_TIME);
  };

  let stopWatching = watchFolders(changed);

  const compiler = new TscWatchClient();
  compiler.on('started', () => (isTypeChecked = false));
  compiler.on('success', () => {
    isTypeChecked = true;
    changed();
  });
  compiler.start('--noClear', '--project', join(PACKAGE_ROOT, 'tsconfig.build.json'));
  process.on('exit', () => compiler.kill());
}

void withDemo(restartOnChange);
