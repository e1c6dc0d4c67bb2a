// Packs the package and installs it, outside the checkout, into a copy of app/.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** Without what `npm run` and vitest add, as in a user's terminal. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle)_|NODE_ENV$|VITEST)/.test(name)),
);

/** Resolves with the standard output. A failure's message has all that was printed. */
export async function runWith(variables, cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...env, ...variables } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export const run = (...all) => runWith({}, ...all);

/** A file of a package that these tests depend on. */
export const tool = (path) => join(CHECKOUT, 'test/package/node_modules', path);

export async function installApp(folder, source) {
  cpSync(new URL('app', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'app', private: true, type: 'module' }));
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
}

export async function setup(project) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'fondant-package-')));
  const clean = () => rmSync(scratch, { recursive: true, force: true });
  try {
    await run(CHECKOUT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
    const tarball = join(scratch, readdirSync(scratch)[0]);
    const app = join(scratch, 'app');
    await installApp(app, tarball);
    project.provide('paths', { scratch, tarball, app });
  } catch (error) {
    clean();
    throw error;
  }
  return clean;
}
