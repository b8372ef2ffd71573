import { execFile } from 'node:child_process';
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '../../scripts/demo/node-red-process';

export const NAME = 'node-red-contrib-stronglink';

/** The commit of each earlier release. */
export const RELEASES = { '1.0.0': 'ab5c1ab328dae60f0924434f6c839232c9ccae86' };

const PALETTE_FLAGS =
  '--no-audit --no-update-notifier --no-fund --save --save-prefix=~ --omit=dev --engine-strict'.split(' ');

/** A user's environment: without what `npm run` adds, which would put this checkout's tools on the PATH, and without a compiler. */
export function userEnv(node) {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(kept),
    PATH: [dirname(node), ...folders].join(delimiter),
    CC: 'false',
    CXX: 'false',
  };
}

/** Gives the program's standard output. */
export async function run(program, args, cwd, node = process.execPath) {
  const env = userEnv(node);
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

function emptyProject(parent) {
  const folder = mkdtempSync(join(parent, 'project-'));
  writeFileSync(join(folder, 'package.json'), '{ "name": "node-red-project", "private": true }');
  return folder;
}

/** Packs what is committed, in a clone, so that the checkout's own build is left alone. */
export async function pack(folder) {
  const clone = join(folder, 'clone');
  await run('git', ['clone', '--quiet', PACKAGE_ROOT, clone], folder);
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(clone, 'node_modules'));
  const report = await run('npm', ['pack', '--json', '--foreground-scripts=false'], clone);
  const { filename, files } = Object.values(JSON.parse(report))[0];
  return { clone, tarball: join(clone, filename), files: files.map(({ path }) => path) };
}

/** Builds an earlier release with the tools of its own lockfile, and gives the path of its tarball. */
export async function packRelease(folder, version) {
  const commit = RELEASES[version];
  await run('git', ['cat-file', '-e', commit], PACKAGE_ROOT).catch(() => {
    throw new Error(`This clone lacks release ${version}, commit ${commit}. Run "git fetch --unshallow".`);
  });
  await run('npm', ['pack', `${gitUrlOf(join(folder, 'clone'))}#${commit}`], folder);
  return join(folder, `${NAME}-${version}.tgz`);
}

export function gitUrlOf(repository) {
  return `git+${pathToFileURL(repository)}`;
}

/** Installs a Node-RED of its own. Gives the options that start it without this checkout's nodes. */
export async function installHost(folder, node, nodeRedVersion) {
  const project = emptyProject(folder);
  await run('npm', ['install', '--no-audit', '--no-fund', `node-red@${nodeRedVersion}`], project, node);
  const redJs = join(project, 'node_modules/node-red/red.js');
  return { node, redJs, env: userEnv(node), settings: { nodesDir: [] } };
}

/** Installs the package into a new user directory as the palette does, and gives that directory. */
export async function installPackage(folder, host, source) {
  const userDir = emptyProject(folder);
  await run('npm', ['install', ...PALETTE_FLAGS, source], userDir, host.node);
  return userDir;
}
