// A list of steps on a simulated disk, run once without faults to learn what each step does and leaves.
import { expect } from 'vitest';
import { stateOf as stateOfNotes } from '../support/notes.js';
import { SimulatedDisk } from '../support/simulated-disk.js';

export const write = (name, run) => ({ name, run });
/** A step after which everything so far must survive a power cut. */
export const flush = (name, run) => ({ name, run, isDurable: true });
export const reopen = { name: 'close and open', isDurable: true };

export class Workload {
  /** The state after each number of steps. */
  states = [];
  /** Each operation that the disk saw, with its step. What opening does counts towards the step that follows. */
  operations = [];
  /** The disk at the start and after each close, so that a run need not repeat the steps before. */
  closings = [];

  /**
   * The last of `steps` must be durable. `disk` is the one to start from, and is never changed. `options` are those of
   * every session, and `stateOf` tells as text all that a session holds.
   */
  static async record({ steps, disk = new SimulatedDisk(), options = {}, stateOf = stateOfNotes }) {
    const workload = Object.assign(new Workload(), { steps, options, stateOf });
    const { states, operations, closings } = workload;
    closings.push({ done: 0, disk, operationCount: 0 });
    const run = await workload.runTo(0);
    run.disk.onOperation = (operation) => void operations.push({ ...operation, step: run.done });
    states.push(await stateOf(await run.open()));
    for (const _ of steps) {
      await run.step();
      const { done, disk } = run;
      if (!run.session) closings.push({ done, disk: disk.afterKill(), operationCount: disk.operationCount });
      states.push(await stateOf(await run.open()));
    }
    return workload;
  }

  /** A new run that has taken `stepCount` steps. */
  async runTo(stepCount) {
    const { done, disk, operationCount } = this.closings.findLast(({ done }) => done <= stepCount);
    const run = new Run(this, done, Object.assign(disk.afterKill(), { operationCount }));
    while (run.done < stepCount) await run.step();
    return run;
  }

  placeOf({ number, kind, name, step }) {
    return `operation ${number}, ${kind} of ${name}, in "${this.steps[step].name}"`;
  }

  /** Opens the disk, which must hold the state after `least` to `most` steps. */
  async expectState(disk, least, most, place) {
    const opening = disk.openSession(this.options);
    const session = await opening.catch((error) => expect.unreachable(`${place}: ${error.message}`));
    expect(this.states.slice(least, most + 1), place).toContain(await this.stateOf(session));
    return session;
  }
}

/** Takes a database through a workload, and counts the steps that are `done` and those that are `durable`. */
class Run {
  constructor(workload, done, disk) {
    this.workload = workload;
    this.done = this.durable = done;
    this.disk = disk;
  }

  async step() {
    const { run, isDurable } = this.workload.steps[this.done];
    const session = await this.open();
    if (run) await run(session);
    else {
      this.session = undefined;
      await session.close();
    }
    this.done++;
    if (isDurable) this.durable = this.done;
  }

  async open() {
    this.session ??= await this.disk.openSession(this.workload.options);
    return this.session;
  }
}
