// Runs measurements in processes of their own, so that no engine inherits another's heap or compiled code.
import { type ChildProcess, fork } from 'node:child_process';
import type { Awaitable } from './timing.js';

const CHILD = new URL('child.js', import.meta.url);

/** An export of the module that a process has loaded. The process finds its own copy by the function's name. */
export type Task<Input, Output> = (input: Input) => Awaitable<Output>;

/** A module loaded elsewhere, whose exports are called one at a time. */
export interface Remote {
  call<Input, Output>(task: Task<Input, Output>, input: NoInfer<Input>): Promise<Output>;
  stop(): Promise<void>;
}

/** A module in a new process. */
export class Isolated implements Remote {
  private readonly child: ChildProcess;
  private readonly ended: Promise<string>;

  constructor(moduleUrl: string) {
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

  call<Input, Output>({ name }: Task<Input, Output>, input: NoInfer<Input>): Promise<Output> {
    return new Promise((resolve, reject) => {
      this.child.once('message', ({ output }: { output: Output }) => resolve(output));
      this.ended.then((reason) => reject(new Error(`The process that ran ${name}() ended with ${reason}`)));
      this.child.send({ name, input });
    });
  }

  async stop(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
  }
}

/** Stops `remote` after one call. */
export async function callOnce<Input, Output>(
  remote: Remote,
  task: Task<Input, Output>,
  input: NoInfer<Input>,
): Promise<Output> {
  try {
    return await remote.call(task, input);
  } finally {
    await remote.stop();
  }
}

/** One call in a new process, which has ended by the time that this resolves. */
export function isolate<Input, Output>(
  moduleUrl: string,
  task: Task<Input, Output>,
  input: NoInfer<Input>,
): Promise<Output> {
  return callOnce(new Isolated(moduleUrl), task, input);
}
