// What the steps of the build share.
import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { promisify } from 'node:util';

const { resolve } = createRequire(import.meta.url);

/** The source of each entry of the library. */
export const ENTRIES = {
  index: 'bindings/index.ts',
  inline: 'bindings/inline.ts',
  parcel: 'wire/parcel/index.ts',
  platform: 'bindings/platform/index.ts',
};

/** Runs a package's script. If it fails, the build ends with its output. */
export async function runTool(tool, args) {
  try {
    await promisify(execFile)(process.execPath, [resolve(tool), ...args]);
  } catch (error) {
    console.error(error.stdout, error.stderr);
    process.exit(1);
  }
}

export function writeFile(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

export const BANNER = '/*! fondant-search, MIT License. Notices of what it bundles: dist/THIRD-PARTY-NOTICES.txt */';

/** The paths of the files that went into these bundles. */
export const inputsOf = (...results) => results.flatMap(({ metafile }) => Object.keys(metafile.inputs));

/** esbuild leaves regular expressions as they are, and one wide character doubles the string that a worker parses. */
export function toAscii(source) {
  return source.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
