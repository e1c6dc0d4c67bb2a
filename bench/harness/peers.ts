import { spawnSync } from 'node:child_process';
import { fingerprint, isFresh, markFresh } from '../../scripts/freshness.js';

const STAMP = 'bench/node_modules/.fondant.stamp';

export function installPeers(): void {
  const lock = fingerprint(['bench/package-lock.json']);
  if (isFresh(STAMP, lock)) return;
  console.error('Installing the peers. Where SQLite has to be compiled, this takes a few minutes…');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: new URL('..', import.meta.url),
    stdio: ['ignore', 2, 2],
    shell: true,
  });
  if (status !== 0) throw new Error('The peers could not be installed: `npm ci` failed in bench/');
  markFresh(STAMP, lock);
}
