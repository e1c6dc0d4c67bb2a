// Runs a measurement in a process of its own, so that no engine inherits another's heap or compiled code.
import { fork } from 'node:child_process';

const CHILD = new URL('child.js', import.meta.url);

/** Calls the export `name` of the module at `moduleUrl` with `input`, and resolves once its process has ended. */
export function isolate(moduleUrl, name, input) {
  return new Promise((resolve, reject) => {
    const child = fork(CHILD, {
      execArgv: ['--expose-gc', '--max-old-space-size=6144'],
      serialization: 'advanced',
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    let reply;
    child.once('message', (message) => {
      reply = message;
    });
    child.once('error', reject);
    child.once('close', (code, signal) => {
      if (reply) resolve(reply.output);
      else reject(new Error(`${name} in ${moduleUrl} ended with ${signal ?? `code ${code}`}`));
    });
    child.send({ moduleUrl, name, input });
  });
}
