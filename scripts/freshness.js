// Tells whether an output was made from the sources as they now are. It needs no dependencies.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';

export const ROOT = new URL('../', import.meta.url);

const SOURCES = ['assembly', 'bindings', 'cli', 'wire', 'worker', 'scripts', 'test/support/internals.ts'];
const SETTINGS = ['asconfig.json', 'tsconfig.json', 'package.json', 'package-lock.json'];

const MADE_BY_BUILD = 'worker/core/abi.generated.ts';

export function fingerprint(paths = [...SOURCES, ...SETTINGS]) {
  const hash = createHash('sha256');
  const add = (path) => {
    const url = new URL(path, ROOT);
    if (!existsSync(url) || path === MADE_BY_BUILD) return;
    if (!statSync(url).isDirectory()) hash.update(path).update(readFileSync(url));
    else for (const name of readdirSync(url).sort()) add(`${path}/${name}`);
  };
  for (const path of paths) add(path);
  return hash.digest('hex');
}

export function isFresh(stamp, sources) {
  const url = new URL(stamp, ROOT);
  return existsSync(url) && readFileSync(url, 'utf8') === sources;
}

export function markFresh(stamp, sources) {
  writeFileSync(new URL(stamp, ROOT), sources);
}
