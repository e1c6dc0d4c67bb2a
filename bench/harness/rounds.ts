// The one timing method: the engines take turns for the same number of rounds, and a figure is the median round.
import type { Settings } from '../settings.js';
import { Isolated, type Remote, type Task } from './isolate.js';
import { type Figure, figureOf } from './timing.js';
import { type Pass, type Prepared, prepare, time, warmUp } from './workloads.js';

/** An engine that was left out of the run has no entry. */
export type ByEntrant<Entrant extends string, Result> = Partial<Record<Entrant, Result>>;

/** How one entrant of a race did. */
export interface Outcome<Answer, Note = undefined> {
  /** For each workload, its pass in each round. There are none where the entrant lacks the workload. */
  passes: Pass<Answer>[][];
  note?: Note;
}

export interface Race<Entrant, Input, Answer, Note> {
  /** The module that exports `setUp`. */
  module: string;
  setUp: Task<Input, Prepared<Answer, Note>>;
  inputOf(entrant: Entrant): NoInfer<Input>;
  /** Where an entrant lives: in a process, unless this says otherwise. */
  start?(): Promise<Remote>;
}

/** Every other round runs backwards, so that no turn always follows the same one. */
async function takeTurns<Result>(turns: (() => Promise<Result>)[], rounds: number): Promise<Result[][]> {
  const results = turns.map((): Result[] => []);
  const order = [...turns.keys()];
  for (let round = 0; round < rounds; round++, order.reverse()) {
    for (const at of order) results[at].push(await turns[at]());
  }
  return results;
}

function byEntrant<Entrant extends string, Result>(entrants: Entrant[], results: Result[]): ByEntrant<Entrant, Result> {
  return Object.fromEntries(entrants.map((entrant, at) => [entrant, results[at]])) as ByEntrant<Entrant, Result>;
}

/** What each entrant's turn gave in each round. A turn that must start cold starts a process. */
export async function inRounds<Entrant extends string, Result>(
  entrants: Entrant[],
  rounds: number,
  turn: (entrant: Entrant) => Promise<Result>,
): Promise<ByEntrant<Entrant, Result[]>> {
  return byEntrant(
    entrants,
    await takeTurns(
      entrants.map((entrant) => () => turn(entrant)),
      rounds,
    ),
  );
}

const startProcess = async () => new Isolated(new URL('workloads.js', import.meta.url).href);

/** Times warm engines, each of which stays alive in a process of its own while the others have their turns. */
export async function race<Entrant extends string, Input, Answer, Note = undefined>(
  entrants: Entrant[],
  { rounds, warmUpMs, roundMs }: Settings,
  { module, setUp, inputOf, start = startProcess }: Race<Entrant, Input, Answer, Note>,
): Promise<ByEntrant<Entrant, Outcome<Answer, Note>>> {
  const remotes: Remote[] = [];
  try {
    for (const _ of entrants) remotes.push(await start());
    // Nothing is timed yet, so they may share the machine.
    const prepared = await Promise.all(
      remotes.map((remote, at) => remote.call(prepare, { module, name: setUp.name, input: inputOf(entrants[at]) })),
    );
    const turns = prepared
      .flatMap(({ has }, at) => has.flatMap((isThere, index) => (isThere ? { at, index } : [])))
      .sort((a, b) => a.index - b.index);
    for (const { at, index } of turns) await remotes[at].call(warmUp, { index, ms: warmUpMs });
    const passes = await takeTurns(
      turns.map(
        ({ at, index }) =>
          () =>
            remotes[at].call(time, { index, ms: roundMs }),
      ),
      rounds,
    );
    const outcomes = prepared.map(({ has, note }) => ({ passes: has.map((): Pass<unknown>[] => []), note }));
    for (const [turn, { at, index }] of turns.entries()) outcomes[at].passes[index] = passes[turn];
    return byEntrant(entrants, outcomes as Outcome<Answer, Note>[]);
  } finally {
    await Promise.all(remotes.map((remote) => remote.stop()));
  }
}

/** The microseconds of a call of one workload. */
export function micros(
  outcome: Outcome<unknown, unknown> | undefined,
  index: number,
  statistic: 'mean' | 'median' | 'p99' = 'mean',
): Figure | undefined {
  return figureOf(outcome?.passes[index], (pass) => pass[statistic]);
}

/** Those of the last round. */
export function answersOf<Answer>({ passes }: Outcome<Answer, unknown>, index: number): Answer[] {
  return passes[index].at(-1)?.answers ?? [];
}
