// The type declarations of the package: only the files that its entries reach.
import { readFileSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { ENTRIES, runTool, writeFile } from './tools.js';

const ALL = 'build/types';
/** The same files twice, because TypeScript takes the module format from the nearest package.json. */
const TARGETS = ['dist/types', 'dist/cjs/types'];
const IMPORT = /^(?:import|export) [^;]*?from '([^']+)'|\bimport\("([^"]+)"\)/gm;

export async function emitDeclarations() {
  rmSync(ALL, { recursive: true, force: true });
  const flags = ['--declaration', '--emitDeclarationOnly', '--stripInternal', '--noCheck'];
  await runTool('typescript/bin/tsc', [...flags, '--outDir', ALL]);

  const needed = new Set(Object.values(ENTRIES).map((path) => path.replace(/\.ts$/, '.d.ts')));
  for (const path of needed) {
    const text = readFileSync(`${ALL}/${path}`, 'utf8');
    for (const target of TARGETS) writeFile(`${target}/${path}`, text);
    for (const [, statement, inline] of text.matchAll(IMPORT)) {
      const specifier = statement ?? inline;
      if (specifier.startsWith('.')) needed.add(posix.join(path, '..', specifier.replace(/\.js$/, '.d.ts')));
      else if (!specifier.startsWith('node:')) throw new Error(`${path} needs "${specifier}", which users do not get`);
    }
  }
}
