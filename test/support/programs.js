import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/**
 * Runs a module's source in a process of its own, with `input` as a variable, and through `launcher` if one is given.
 * The caller sees that it ends.
 */
export function startProgram(source, input = {}, launcher = []) {
  const program = `const input = ${JSON.stringify(input)};\n${source}`;
  const [command, ...args] = [...launcher, process.execPath, '--input-type=module', '--eval', program];
  const child = spawn(command, args, {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    /** Resolves with the exit code and the signal. */
    ended,
    /** Undefined after the last. */
    nextLine: async () => (await lines.next()).value,
    send: (line) => child.stdin.write(`${line}\n`),
    kill(signal = 'SIGKILL') {
      child.kill(signal);
      return ended;
    },
  };
}

/** Like `startProgram`, but killed when the test ends. */
export function runProgram(source, input, launcher) {
  const program = startProgram(source, input, launcher);
  onTestFinished(() => program.kill());
  return program;
}
