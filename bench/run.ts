// The benchmark's command. docs/performance.md describes the method.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ALL_ENGINES, ENGINES } from './engines/index.js';
import { installPeers } from './harness/peers.js';
import { describeMachine } from './report/machine.js';
import { publish, publishMachine } from './report/publish.js';
import { Report, targetTable } from './report/report.js';
import type { Settings } from './settings.js';
import { SUITES } from './suites/index.js';

const USAGE = `Usage: npm run bench -- [SUITE…] [relevance FOLDER…] [options]

Suites (default: all but relevance): ${Object.keys(SUITES).join(', ')}

  --engines a,b  Only these of: ${ALL_ENGINES.join(', ')}
  --rounds N     Fewer or more rounds than five
  --quick        A slice of the data and short passes, to try things out
  --write        Replace the tables and the charts in docs/ for the suites that ran
  --install      Only install the peers`;

const ROUNDS = 5;
const SHOWN_PROBLEMS = 20;

interface Command {
  suites: string[];
  settings: Settings;
  /** Whether it runs all that is timed. */
  isWhole: boolean;
  write: boolean;
  install: boolean;
  help: boolean;
}

/** Removes the words from `start` up to the next that names a suite. */
function takeFolders(words: string[], start: number): string[] {
  const end = words.findIndex((word, at) => at > start && Object.hasOwn(SUITES, word));
  return words.splice(start, (end < 0 ? words.length : end) - start);
}

function parseCommand(): Command {
  const flag = { type: 'boolean', default: false } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      engines: { type: 'string' },
      rounds: { type: 'string' },
      quick: flag,
      write: flag,
      install: flag,
      help: flag,
    },
  });
  const relevanceAt = positionals.indexOf('relevance');
  const folders = relevanceAt < 0 ? [] : takeFolders(positionals, relevanceAt + 1);
  if (relevanceAt >= 0 && folders.length === 0) throw new Error('relevance needs the folder of a judged collection');
  const engines = values.engines?.split(',') ?? ALL_ENGINES;
  for (const name of positionals) if (!Object.hasOwn(SUITES, name)) throw new Error(`There is no suite "${name}"`);
  for (const name of engines) if (!Object.hasOwn(ENGINES, name)) throw new Error(`There is no engine "${name}"`);
  const rounds = Number(values.rounds ?? (values.quick ? 1 : ROUNDS));
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds needs a whole number of 1 or more');
  if (values.write && (values.quick || values.engines || values.rounds)) {
    throw new Error('--write saves whole results only, so it cannot go with --quick, --engines or --rounds');
  }
  const settings: Settings = {
    isQuick: values.quick,
    rounds,
    longRounds: Math.ceil(rounds / 2),
    warmUpMs: values.quick ? 10 : 200,
    roundMs: values.quick ? 10 : 50,
    // npm runs a script in the package's root, wherever it was typed.
    folders: folders.map((folder) => resolve(process.env.INIT_CWD ?? '.', folder)),
    among: (candidates) => candidates.filter((candidate) => engines.includes(candidate)),
  };
  const usual = Object.keys(SUITES).filter((name) => name !== 'relevance');
  const suites = positionals.length > 0 ? positionals : usual;
  return { ...values, suites, settings, isWhole: usual.every((name) => suites.includes(name)) };
}

async function runSuite(name: string, { settings, write }: Command): Promise<Report> {
  const report = new Report();
  const start = performance.now();
  console.log(`\n## ${SUITES[name].title}\n`);
  try {
    await SUITES[name].run(report, settings);
  } catch (error) {
    report.wrong('The suite failed', [(error as Error).message]);
  }
  console.log(report.toMarkdown());
  for (const problem of report.problems.slice(0, SHOWN_PROBLEMS)) console.log(`\n**Wrong.** ${problem}`);
  console.log(`\nThe suite took ${Math.round((performance.now() - start) / 1000)} s.`);
  if (write && report.problems.length === 0) publish(name, report);
  return report;
}

let command: Command;
try {
  command = parseCommand();
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  process.exit(2);
}
if (command.help) {
  console.log(USAGE);
  process.exit();
}

// The download size is asked for often, and should not wait for SQLite to compile.
if (command.suites.some((name) => name !== 'size')) installPeers();
if (command.install) process.exit();

console.log(`# Benchmark\n\n${describeMachine()}`);
if (command.write && command.isWhole) publishMachine();
const reports: Report[] = [];
for (const name of command.suites) reports.push(await runSuite(name, command));
const targets = reports.flatMap((report, i) =>
  report.targets.map((target) => ({ ...target, what: `${command.suites[i]}: ${target.what}` })),
);
const missed = targets.filter(({ holds }) => !holds);
const problems = reports.flatMap((report) => report.problems);
console.log(`\n${targets.length - missed.length} of ${targets.length} targets hold.`);
if (missed.length > 0 && reports.length > 1) console.log(`\n${targetTable(missed)}\n`);
if (problems.length > 0) {
  console.log(`The run failed. Wrong answers and errors: ${problems.length}.`);
  process.exitCode = 1;
}
