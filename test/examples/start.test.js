import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const SCRIPT = fileURLToPath(new URL('../../examples/wordnet/start.js', import.meta.url));

async function start(...words) {
  return (await promisify(execFile)(process.execPath, [SCRIPT, ...words])).stdout;
}

test('indexes all of WordNet and, away from a terminal, runs a sample query', async () => {
  const output = await start();
  expect(output).toContain('Indexed 117,791 WordNet entries');
  expect(output).toMatch(/volcanic glass \(noun\)\n.*\[molten\] \[lava\]/);
  expect(output).toMatch(/\d+ matches in [\d.]+ ms/);
  expect(output).not.toContain('\x1b');
});

test('lists all the names of an entry, and marks the one that matched', async () => {
  expect(await start('canis', 'familiaris')).toContain('dog, domestic dog, [Canis] [familiaris] (noun)');
});

test('searches for the words given, allowing for typos if nothing else matches', async () => {
  expect(await start('serendipty')).toContain('[serendipity] (noun)');
});
