import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { IS_EXHAUSTIVE, sample } from '../sweeps/sample.js';
import { ERRATUM, loadCases } from './cases.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** A folder of cases for the runner, which has the erratum and a sample of each topic. */
function sampleOfCases(countPerTopic) {
  const folder = temporaryFolder();
  let count = 0;
  for (const file of readdirSync(pathOf('cases'))) {
    const recorded = JSON.parse(readFileSync(pathOf(`cases/${file}`), 'utf8'));
    const errata = recorded.filter(({ name }) => `${basename(file, '.json')}: ${name}` === ERRATUM.name);
    const chosen = [...new Set([...sample(recorded, countPerTopic), ...errata])];
    writeFileSync(join(folder, file), JSON.stringify(chosen));
    count += chosen.length;
  }
  return { folder, count };
}

// Starting a worker or locking a path for each session takes far longer than a case does.
test.for([
  ['--thread inline', Infinity],
  ['--thread inline --module build/checked/index.js', Infinity],
  ['--thread worker', 1],
  ...(IS_EXHAUSTIVE ? ['inline', 'worker'].map((thread) => [`--thread ${thread} --reopen`, Infinity]) : []),
])('the conformance cases with %s', { timeout: 600_000 }, ([flags, countPerTopic]) => {
  const { folder, count } = sampleOfCases(countPerTopic);
  const { stdout } = spawnSync(process.execPath, [pathOf('run.mjs'), ...flags.split(' '), folder], {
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
  expect(lines).toContain(`${count - 1} passed, 1 failed`);
});
