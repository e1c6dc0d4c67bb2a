// Runs the built command in a folder of its own.
import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openSession } from 'fondant-search';
import { expect } from 'vitest';
import { temporaryFolder } from '../support/folders.js';

export const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

export function parseLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function jsonLines(records) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

export class Workspace {
  folder = temporaryFolder();

  constructor(files = {}) {
    this.write(files);
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  run(args, { input = '', nodeOptions = [], cwd = '.' } = {}) {
    return new Promise((resolve) => {
      const options = { cwd: this.path(cwd), maxBuffer: 1 << 26 };
      const child = execFile(process.execPath, [...nodeOptions, COMMAND, ...args], options, (_, stdout, stderr) =>
        resolve({ code: child.exitCode, stdout, stderr }),
      );
      child.stdin.end(input);
    });
  }

  /** Runs a command on the database in `db`. */
  attempt(command, ...args) {
    return this.run([command, '--path', 'db', ...args]);
  }

  /** The same, for a command that has to succeed. */
  async fondant(command, ...args) {
    const result = await this.attempt(command, ...args);
    expect(result.code, result.stderr).toBe(0);
    return result;
  }

  async withSession(use, path = 'db') {
    const session = await openSession({ path: this.path(path), database: 'default', thread: 'inline' });
    return use(session).finally(() => session.close());
  }

  /** As the library sees them, in the order in which they were put. */
  documents(path) {
    return this.withSession(async (session) => {
      const documents = [];
      const all = session.search('', { rankingStrategy: 'none', order: 'ascending' });
      for await (const { document } of all) documents.push(document);
      return documents;
    }, path);
  }

  async records() {
    return (await this.documents()).map(({ id, properties }) => ({ id, ...properties }));
  }

  async ids(...searchArgs) {
    const { stdout } = await this.fondant('search', '--json', ...searchArgs);
    return parseLines(stdout).map(({ id }) => id);
  }
}
