import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as api from 'fondant-search';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadCases } from '../conformance/cases.js';
import { matches, perform } from '../conformance/run.mjs';
import { startProgram } from '../support/programs.js';
import { sample } from '../sweeps/sample.js';
import { App, placeIn } from './hosts.js';

/** The cases name their package and database, so each gets an empty host: a line of input starts the next. */
const HOSTS = `
  import { rmSync } from 'node:fs';
  import { startHost } from 'fondant-search/platform';
  let host;
  async function next() {
    await host?.close();
    rmSync(input.path, { recursive: true, force: true });
    host = await startHost(input);
    console.log('ready');
  }
  process.stdin.on('data', next);`;

const app = new App('pkg');
let folder;
let hosts;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'fondant-'));
  hosts = startProgram(HOSTS, placeIn(folder));
});

afterAll(async () => {
  await hosts.kill();
  rmSync(folder, { recursive: true, force: true });
});

test.for(sample(loadCases(), 25))('through a host process: $name', async ({ steps }) => {
  hosts.send('next');
  expect(await hosts.nextLine()).toBe('ready');
  const session = await app.session(placeIn(folder), 'db');
  for (const [index, step] of steps.entries()) {
    const got = await perform(api, session, step);
    expect(got, `step ${index + 1}: ${JSON.stringify(step)}`).toSatisfy(() => matches(step, got));
  }
});
