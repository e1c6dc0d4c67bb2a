// The documents, folders and processes that the storage and platform tests share.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { Random } from '../support/random.js';

export const Note = {
  schemaType: 'Note',
  properties: { text: { type: 'string', indexing: 'prefixes' }, stars: { type: 'long', indexing: 'range' } },
};

const WORDS = 'apple birch cedar delta ember fjord grove heron islet juniper kelp larch maple nettle oak'.split(' ');

export function note(id, text, more = {}) {
  return { schemaType: 'Note', id: String(id), creationTimestampMillis: 1000, properties: { text }, ...more };
}

/** Notes `first` and on, the same for the same arguments. */
export function notes(first, count, { seed = 0, words = 8 } = {}) {
  const random = new Random(first * 7919 + seed);
  return Array.from({ length: count }, (_, i) => {
    const text = random.list(words >> 1, words, () => random.zipf(WORDS)).join(' ');
    return note(`n${first + i}`, '', { properties: { text, stars: random.int(0, 5) } });
  });
}

export async function all(results) {
  const found = [];
  for await (const result of results) found.push(result);
  return found;
}

export const idsOf = (results) => results.map(({ document }) => document.id);

/** All that a caller can learn of a database, as text. */
export async function stateOf(session) {
  const search = (query, rankingStrategy) => all(session.search(query, { rankingStrategy, resultCountPerPage: 5000 }));
  const documents = await search('', 'usageCount');
  const scored = await search('apple OR ced OR stars > 3', 'relevanceScore');
  return JSON.stringify({
    schema: await session.getSchema(),
    documents: documents.map(({ document, rankingSignal }) => [document.id, document.properties, rankingSignal]),
    scores: scored.map(({ document, rankingSignal }) => [document.id, rankingSignal]),
  });
}

/** Removed when the test ends. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'fondant-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Closed when the test ends. */
export async function closedLater(opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

export const databaseFolder = (path, database = 'notes') => join(path, 'package-app', `database-${database}`);

/** The contents of all regular files under a folder, by relative path. */
export function filesUnder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
}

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
