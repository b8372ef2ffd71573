// Installs and builds what is missing or stale. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');
const SOURCES = ['src', 'nodes', 'bin', 'locales', 'icons', 'tsconfig.json', 'tsconfig.build.json'];
const PRODUCTS = ['dist/nodes/stronglink.js', 'dist/nodes/stronglink.html'];

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Its output goes to standard error, so that the output of the command that follows stays its own.
 * @param {string} words
 * @returns {boolean} whether it succeeded
 */
function npm(words) {
  return spawnSync(`npm ${words}`, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}

/**
 * @param {string} lockfile
 * @returns {Record<string, { version?: string, optional?: boolean } | undefined>}
 */
function packagesIn(lockfile) {
  const path = join(ROOT, lockfile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

/** @returns {boolean} */
function isInstalled() {
  // npm writes this list last, so an installation that was interrupted has none.
  const installed = packagesIn('node_modules/.package-lock.json');
  const wanted = Object.entries(packagesIn('package-lock.json')).filter(
    ([path, entry]) => path && !entry?.optional,
  );
  return wanted.every(
    ([path, entry]) => installed[path]?.version === entry?.version && existsSync(join(ROOT, path)),
  );
}

/**
 * A folder's own time counts too: it shows that a file was removed.
 * @param {string} path
 * @returns {number} 0 for one that is missing
 */
function lastChange(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  const names = stats?.isDirectory() ? readdirSync(join(ROOT, path)) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...names.map((name) => lastChange(join(path, name))));
}

/** @returns {boolean} */
function isBuilt() {
  const builders = readdirSync(join(ROOT, 'scripts')).filter((name) => name.startsWith('build'));
  const sources = [...SOURCES, ...builders.map((name) => join('scripts', name))];
  return Math.min(...PRODUCTS.map(lastChange)) >= Math.max(...sources.map(lastChange));
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`This needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
}

if (!isInstalled()) {
  console.error('Installing the dependencies…');
  // Every native part comes prebuilt, and the build follows below.
  if (!npm('install --include=dev --no-save --ignore-scripts --no-audit --no-fund --loglevel=error')) {
    fail('The dependencies could not be installed. Check the network, and run the command again.');
  }
}

if (!isBuilt()) {
  console.error('Building…');
  if (!npm('run --silent build')) {
    // The build writes its output even after a type error, which would pass for a good build next time.
    rmSync(join(ROOT, PRODUCTS[0]), { force: true });
    fail('The build failed. Correct the errors above.');
  }
}
