import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { serve } from '../browser/server.js';
import { findProgram } from '../support/browser.js';
import { EXPECTED } from './app/flow.js';

const { scratch, app } = inject('paths');

/** Firefox's own traffic goes to the test's server as a proxy, which refuses it, so nothing leaves the machine. */
function newProfile(port) {
  const folder = mkdtempSync(join(scratch, 'firefox-'));
  const preferences = {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'datareporting.policy.dataSubmissionEnabled': false,
  };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  writeFileSync(join(folder, 'user.js'), lines.join(''));
  return folder;
}

test('Firefox stores, searches, shares and hands over', async ({ onTestFinished }) => {
  const program = findProgram('FIREFOX_PATH', ['firefox-esr', 'firefox']);
  expect(program, 'Install Firefox (on Debian: apt-get install firefox-esr), or set FIREFOX_PATH').toBeDefined();

  const body = '<!doctype html><body><script type="module" src="/tabs.js"></script>';
  const site = await serve({ '/': app, '/index.html': { body } });
  onTestFinished(site.close);
  const report = new Promise((resolve) => {
    site.routes['/report'] = (text) => {
      resolve(JSON.parse(text));
      return {};
    };
  });

  const profile = newProfile(Number(new URL(site.origin).port));
  const args = ['--headless', '--no-remote', '--profile', profile, `${site.origin}/index.html`];
  const firefox = spawn(program, args, { stdio: 'ignore', env: { ...process.env, HOME: profile } });
  const exit = once(firefox, 'exit');
  onTestFinished(async () => {
    firefox.kill();
    await exit;
  });

  expect(await Promise.race([report, exit.then(([code]) => `Firefox ended with code ${code}`)])).toEqual({
    reloaded: ['before'],
    heard: ['framed'],
    usageCount: 1,
    flow: EXPECTED,
  });
});
