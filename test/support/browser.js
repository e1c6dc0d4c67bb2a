// Real Chromium for tests: the one that CHROMIUM_PATH names, or else the first on PATH.
import { accessSync, constants, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The program that the environment variable `setting` names, or else the first of `names` on PATH. */
export function findProgram(setting, names) {
  if (process.env[setting]) return [process.env[setting]].find(isExecutable);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(isExecutable);
}

/** Undefined if there is none. vitest-settings.js then leaves out every test file that imports this module. */
export const chromiumPath = findProgram('CHROMIUM_PATH', ['chromium', 'chromium-browser', 'google-chrome', 'chrome']);

export const HOW_TO_GET_CHROMIUM =
  'Install Chromium (on Debian: apt-get install chromium), or set CHROMIUM_PATH to a Chromium or Chrome executable.';

async function browserType() {
  if (!chromiumPath) throw new Error(`No Chromium was found. ${HOW_TO_GET_CHROMIUM}`);
  return (await import('playwright-core')).chromium;
}

/** A Playwright `Browser`. Its contexts are like private windows: their files are kept in memory. */
export async function launchChromium(options) {
  return (await browserType()).launch({ executablePath: chromiumPath, ...options });
}

/** A Playwright `BrowserContext` on a new profile with real files. `close` also deletes the profile. */
export async function launchProfile(options) {
  const type = await browserType();
  const folder = mkdtempSync(join(tmpdir(), 'fondant-profile-'));
  const context = await type.launchPersistentContext(folder, { executablePath: chromiumPath, ...options });
  const close = async () => {
    await context.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  return { context, close };
}
