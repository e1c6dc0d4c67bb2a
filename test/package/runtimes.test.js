// The installed package in runtimes other than the Node that runs the tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import workerd from 'workerd';
import { EXPECTED } from './app/flow.js';
import { CHECKOUT, run, runWith, tool } from './install.js';

const { scratch, app } = inject('paths');
const newFolder = () => mkdtempSync(join(scratch, 'runtime-'));

/** Further Node binaries, separated as in PATH. */
const otherNodes = (process.env.NODE_BINARIES ?? '')
  .split(delimiter)
  .filter(Boolean)
  .map((path) => resolve(CHECKOUT, path));

async function expectToWork(binary, flags = []) {
  const program = [...flags, 'runtime.js'];
  const offline = { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: newFolder(), DO_NOT_TRACK: '1' };
  const outcome = await runWith(offline, app, binary, ...program, newFolder(), ...program);
  expect(JSON.parse(outcome)).toEqual({ worker: EXPECTED, inline: EXPECTED, second: 'UNAVAILABLE' });
}

test.runIf(process.env.CI === 'true')('in CI, NODE_BINARIES has Node 22 and 24', async () => {
  const versions = await Promise.all(otherNodes.map((binary) => run(app, binary, '--version')));
  expect(versions.map((version) => version.split('.')[0])).toEqual(expect.arrayContaining(['v22', 'v24']));
});

test.for(otherNodes)('%s stores and searches, and refuses a second process', (binary) => expectToWork(binary));

// Each binary is a package for one system, and package.json lists those for this one.
test.runIf(process.platform === 'linux' && process.arch === 'x64').for([
  ['Bun', '@oven/bun-linux-x64/bin/bun', ['--no-install']],
  ['Deno', '@deno/linux-x64-glibc/deno', ['run', '--allow-all', '--no-lock', '--cached-only']],
])('%s stores and searches, and refuses a second process', ([, binary, flags]) => expectToWork(tool(binary), flags));

describe('workerd', () => {
  /** Bundles and serves a worker. Resolves with a function that sends it JSON. */
  async function start(entry, conditions, compatibilityDate = '2026-01-01') {
    const outdir = newFolder();
    const options = { bundle: true, format: 'esm', loader: { '.wasm': 'copy' }, assetNames: '[name]' };
    await build({ entryPoints: [join(app, entry)], outdir, conditions, ...options });
    const cores = readdirSync(outdir).filter((name) => name.endsWith('.wasm'));
    const modules = [
      `(name = "${entry}", esModule = embed "${entry}")`,
      ...cores.map((name) => `(name = "${name}", wasm = embed "${name}")`),
    ];
    const config = `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (modules = [${modules}], compatibilityDate = "${compatibilityDate}"))],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      );`;
    writeFileSync(join(outdir, 'config.capnp'), config);

    const stdio = ['ignore', 'inherit', 'inherit', 'pipe'];
    const server = spawn(workerd, ['serve', 'config.capnp', '--control-fd=3'], { cwd: outdir, stdio });
    const exit = once(server, 'exit');
    onTestFinished(() => server.kill('SIGKILL') && exit);
    const failure = exit.then(([code]) => Promise.reject(new Error(`workerd ended with code ${code}`)));
    const { port } = JSON.parse(await Promise.race([once(server.stdio[3], 'data'), failure]));
    return async (body) =>
      (await fetch(`http://127.0.0.1:${port}`, { method: 'POST', body: JSON.stringify(body) })).json();
  }

  test.for(['2022-01-01', '2026-01-01'])('the main entry works in memory, as of %s', async (date) => {
    const ask = await start('edge.js', ['workerd', 'worker', 'browser'], date);
    expect(await ask({ put: 'a' })).toBe(20_000);
    expect((await Promise.all([ask({ put: 'b' }), ask({ put: 'c' })])).sort()).toEqual([40_000, 60_000]);
    expect(await ask({ path: 'search' })).toEqual({
      code: 'UNAVAILABLE',
      message: expect.stringContaining('needs synchronous file access'),
    });
  });

  test('without the export condition, the errors lead to the inline entry and its module', async () => {
    const askMain = await start('edge-main.js', []);
    expect(await askMain({})).toEqual({
      code: 'UNAVAILABLE',
      message: expect.stringContaining('fondant-search/inline'),
    });
    const ask = await start('edge-by-hand.js', []);
    expect(await ask({})).toContain('give useCoreModule the file "fondant-search/core.wasm"');
    expect(await ask({ hasModule: true })).toBe(0);
  });
});
