// Runs measurements in processes of their own, so that no engine inherits another's heap or compiled code.
import { fork } from 'node:child_process';

const CHILD = new URL('child.js', import.meta.url);

/** A module loaded in a new process, whose exports are called one at a time. */
export class Isolated {
  constructor(moduleUrl) {
    this.child = fork(CHILD, [moduleUrl], {
      execArgv: ['--expose-gc', '--max-old-space-size=6144'],
      serialization: 'advanced',
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    this.ended = new Promise((resolve) => {
      this.child.once('exit', (code, signal) => resolve(signal ?? `code ${code}`));
      this.child.on('error', (error) => resolve(error.message));
    });
  }

  call(name, input) {
    return new Promise((resolve, reject) => {
      this.child.once('message', ({ output }) => resolve(output));
      this.ended.then((reason) => reject(new Error(`The process that ran ${name}() ended with ${reason}`)));
      this.child.send({ name, input });
    });
  }

  async stop() {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
  }
}

/** One call in a new process, which has ended by the time that this resolves. */
export async function isolate(moduleUrl, name, input) {
  const isolated = new Isolated(moduleUrl);
  try {
    return await isolated.call(name, input);
  } finally {
    await isolated.stop();
  }
}
