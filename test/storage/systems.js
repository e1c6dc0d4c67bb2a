// Other systems, imitated on Linux by source text that runs before a program with an inline engine.
import { spawnSync } from 'node:child_process';
import { runProgram } from '../support/programs.js';

export const FLOCK = spawnSync('sh', ['-c', 'command -v flock'], { encoding: 'utf8' }).stdout?.trim();
export const canImitate = process.platform === 'linux' && Boolean(FLOCK);

const TOOLS = `
  import fs from 'node:fs';
  import net from 'node:net';
  import { spawnSync } from 'node:child_process';
  import { syncBuiltinESMExports } from 'node:module';
  const failure = (code, more) => Object.assign(new Error(code), { code }, more);
  const wrap = (name, wrapper) => {
    const real = fs[name];
    fs[name] = (...args) => wrapper(real, ...args);
    syncBuiltinESMExports();
  };`;

/** Runs `source` after the lines of `system`, with the package's two entries as `fondant` and `platform`. */
export function runOn(system, source, input, launcher) {
  const imports = `const fondant = await import('fondant-search'), platform = await import('fondant-search/platform');`;
  return runProgram([TOOLS, ...system, imports, source].join('\n'), input, launcher);
}

export const NO_FLOCK = `process.env.PATH = '/nowhere';`;

export const noSockets = (code) => `{
  const { listen } = net.Server.prototype;
  net.Server.prototype.listen = function (options, ...rest) {
    if (options.path === input.socket) return listen.call(this, options, ...rest);
    process.nextTick(() => this.emit('error', failure('${code}')));
    return this;
  };
}`;

export const noModes = (code) => `wrap('chmodSync', () => { throw failure('${code}'); });`;

/** As if every listener were suspended with a full backlog. */
export const MAC = `
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  net.Socket.prototype.connect = function () {
    process.nextTick(() => this.destroy(failure('ECONNREFUSED')));
    return this;
  };`;

export const O_EXLOCK = `
  wrap('openSync', (open, path, flags, mode) => {
    const descriptor = open(path, flags, mode);
    if (!(flags & 0x20) || spawnSync('${FLOCK}', ['-n', '0'], { stdio: [descriptor] }).status === 0) return descriptor;
    fs.closeSync(descriptor);
    throw failure('EAGAIN');
  });`;

/** Nothing that a test framework can fake ever fires or changes. */
export const FAKE_TIME = `
  import { mock } from 'node:test';
  process.removeAllListeners('warning');
  mock.timers.enable();
  syncBuiltinESMExports();
  Math.random = () => 0.5;`;
