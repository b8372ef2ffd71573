// Bundles the nodes and the command. Finding and opening some 360 modules would triple the time to load.
import { join } from 'node:path';
import { buildSync } from 'esbuild';

export function buildRuntime(): void {
  buildSync({
    absWorkingDir: join(__dirname, '..'),
    entryPoints: ['nodes/stronglink.ts', 'bin/check-reader.ts'],
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    sourcemap: true,
  });
}
