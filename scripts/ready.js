// Installs and builds whatever is missing or stale, so that every npm script works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fingerprint, isFresh, markFresh, ROOT } from './freshness.js';

function run(announcement, command, args, options) {
  console.error(announcement);
  // Standard output is left to the script that follows.
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const lock = fingerprint(['package-lock.json']);
if (!isFresh('node_modules/.fondant.stamp', lock)) {
  const command = existsSync(new URL('node_modules', ROOT)) ? 'install' : 'ci';
  run('Installing dependencies…', `npm ${command} --include=dev --ignore-scripts --no-audit --no-fund`, [], {
    shell: true,
  });
  markFresh('node_modules/.fondant.stamp', fingerprint(['package-lock.json']));
}
const isBuilt = existsSync(new URL('dist', ROOT)) && isFresh('build/package.stamp', fingerprint());
if (!isBuilt || process.argv.includes('--force')) run('Building…', process.execPath, ['scripts/build.js']);
