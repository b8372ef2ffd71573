// Where the Node.js of each host comes from. npm's package "node" is not published by Node's makers, so it is not used.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { findTool } from '../support/tools';
import { run } from './host';

function existing(node) {
  const major = parseInt(execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }));
  return { major, install: async () => node };
}

function fromCondaForge(micromamba, major) {
  async function install(folder) {
    const prefix = join(folder, `node-${major}`);
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    await run(micromamba, ['create', '--yes', '--prefix', prefix, ...channel, `nodejs=${major}`], folder);
    return join(prefix, 'bin/node');
  }
  return { major, install };
}

/** That major version if it can be had, else this process's if it is later. `install` gives the binary's path. */
export function findNodeJs(major) {
  const named = process.env[`STRONGLINK_NODE_${major}`];
  if (named) return existing(named);
  const own = existing(process.execPath);
  const micromamba = findTool('micromamba');
  if (own.major !== major && micromamba) return fromCondaForge(micromamba, major);
  return own.major >= major ? own : undefined;
}

/** A suite that is skipped without that Node.js, even in CI: Debian has only one version to install. */
export function describeOnNodeJs(major, title, suite) {
  const nodeJs = findNodeJs(major);
  const missing = `needs Node ${major}: name its binary in STRONGLINK_NODE_${major}, or install micromamba`;
  describe(`${title} on Node ${nodeJs?.major ?? major}`, () => {
    if (nodeJs) suite(nodeJs);
    else it.skip(missing);
  });
}
