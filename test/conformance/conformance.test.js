import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { ERRATUM, loadCases } from './cases.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

test.for([
  ['--thread', 'inline'],
  ['--thread', 'worker'],
  ['--thread', 'inline', '--reopen'],
  ['--thread', 'worker', '--reopen'],
])('the conformance cases with %s %s %s', { timeout: 600_000 }, (flags) => {
  const { stdout } = spawnSync(process.execPath, [pathOf('run.mjs'), ...flags, pathOf('cases')], {
    cwd: pathOf('../..'),
    encoding: 'utf8',
  });
  const cases = loadCases();
  const corrected = cases.find(({ name }) => name === ERRATUM.name).steps.find(({ query }) => query === ERRATUM.query);

  // The runner reports every step that differs from its recording: only the erratum may, and only in its one way.
  const lines = stdout.split('\n').map((line) => line.trim());
  expect(lines.filter((line) => /^(FAIL|got|threw) /.test(line))).toEqual([
    `FAIL ${ERRATUM.name}`,
    `got      ${JSON.stringify(corrected.expect)}`,
  ]);
  expect(lines).toContain(`${cases.length - 1} passed, 1 failed`);
});
