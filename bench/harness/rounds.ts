// The one timing method: the engines take turns for the same number of rounds, and a figure is the median round.
import type { Settings } from '../settings.js';
import { Isolated, type Remote, type Task } from './isolate.js';
import { type Pass, prepare, time, type Workloads, warmUp } from './workloads.js';

/** For each entrant, what it gave in each round. An engine that was left out of the run has no entry. */
export type Rounds<Entrant extends string, Result> = Partial<Record<Entrant, Result[]>>;

/** For each workload, its pass in each round. There are none where the engine lacks the workload. */
export type Passes<Answer> = Pass<Answer>[][];

/** Another entrant opens each round, so that none always follows the same one. */
export async function inRounds<Entrant extends string, Result>(
  entrants: Entrant[],
  rounds: number,
  turn: (entrant: Entrant) => Promise<Result>,
): Promise<Rounds<Entrant, Result>> {
  const results = entrants.map((): Result[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let place = 0; place < entrants.length; place++) {
      const at = (round + place) % entrants.length;
      results[at].push(await turn(entrants[at]));
    }
  }
  return Object.fromEntries(entrants.map((entrant, at) => [entrant, results[at]])) as Rounds<Entrant, Result>;
}

export interface Race<Entrant, Input, Answer> {
  /** The module that exports `workloads`. */
  module: string;
  workloads: Task<Input, Workloads<Answer>>;
  inputOf(entrant: Entrant): NoInfer<Input>;
  /** A process, unless this says otherwise. */
  start?(): Promise<Remote>;
}

const startProcess = async () => new Isolated(new URL('workloads.js', import.meta.url).href);

/** Times warm engines, each of which stays alive in a process of its own while the others have their turns. */
export async function race<Entrant extends string, Input, Answer>(
  entrants: Entrant[],
  { rounds, warmUpMs, roundMs }: Settings,
  { module, workloads, inputOf, start = startProcess }: Race<Entrant, Input, Answer>,
): Promise<Partial<Record<Entrant, Passes<Answer>>>> {
  const remotes: Record<string, Remote> = {};
  try {
    for (const entrant of entrants) remotes[entrant] = await start();
    // Nothing is timed yet, so they may share the machine.
    const [count = 0] = await Promise.all(
      entrants.map((entrant) =>
        remotes[entrant].call(prepare, { module, name: workloads.name, input: inputOf(entrant) }),
      ),
    );
    const results = entrants.map((): Passes<Answer> => []);
    for (let index = 0; index < count; index++) {
      const able: Entrant[] = [];
      for (const entrant of entrants)
        if (await remotes[entrant].call(warmUp, { index, ms: warmUpMs })) able.push(entrant);
      const passes = await inRounds(able, rounds, (entrant) => remotes[entrant].call(time, { index, ms: roundMs }));
      for (const [at, entrant] of entrants.entries()) results[at].push((passes[entrant] ?? []) as Pass<Answer>[]);
    }
    return Object.fromEntries(entrants.map((entrant, at) => [entrant, results[at]])) as Record<Entrant, Passes<Answer>>;
  } finally {
    for (const remote of Object.values(remotes)) await remote.stop();
  }
}
