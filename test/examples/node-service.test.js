import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';

const SCRIPT = fileURLToPath(new URL('../../examples/node-service/server.js', import.meta.url));

async function startService(folder) {
  const child = spawn(process.execPath, [SCRIPT, folder, '0']);
  onTestFinished(() => child.kill('SIGKILL'));
  const [origin] = String(await once(child.stdout, 'data')).match(/http:\/\/127\.0\.0\.1:\d+/);
  return {
    async call(method, path, body) {
      const response = await fetch(origin + path, { method, body });
      return [response.status, await response.json()];
    },
    stop() {
      child.kill('SIGTERM');
      return once(child, 'exit');
    },
  };
}

test('stores, finds and removes notes, across a restart', async () => {
  const folder = temporaryFolder();
  const note = { title: '<b>Shopping', text: 'Buy fresh fruit' };
  const first = await startService(folder);
  expect(await first.call('PUT', '/notes/a%2Fb', JSON.stringify(note))).toEqual([200, { id: 'a/b' }]);
  expect(await first.stop()).toEqual([0, null]);

  const { call } = await startService(folder);
  const hit = { id: 'a/b', titleHtml: '&lt;b&gt;Shopping', snippetHtml: 'Buy fresh <mark>fruit</mark>' };
  expect(await call('GET', '/search?q=fruits')).toEqual([200, { count: 1, hits: [hit] }]);
  expect(await call('GET', '/notes/a%2Fb')).toEqual([200, { id: 'a/b', ...note }]);
  await call('DELETE', '/notes/a%2Fb');
  expect(await call('GET', '/search?q=fruits')).toEqual([200, { count: 0, hits: [] }]);
});

test('answers a bad request with its cause', async () => {
  const { call } = await startService(temporaryFolder());
  for (const [request, status, cause] of [
    [['PUT', '/notes/a', '{'], 400, /must be JSON/],
    [['PUT', '/notes/a', '{"text":"x"}'], 400, /"title" is required/],
    [['PUT', '/notes/a', '{"title":"x","txet":"y"}'], 400, /txet/],
    [['PUT', '/notes/a', ' '.repeat(2 << 20)], 413, /limit/],
    [['GET', '/notes/%'], 400, /malformed/],
    [['GET', '/notes/absent'], 404, /absent/],
    [['POST', '/notes/a'], 405, /PUT/],
  ]) {
    expect(await call(...request)).toEqual([status, { error: expect.stringMatching(cause) }]);
  }
});
