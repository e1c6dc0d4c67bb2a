import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { runProgram } from '../support/programs.js';

const PROGRAM = `
  import { AppSearchError, openSession } from 'fondant-search';
  for (const options of input) {
    const error = await openSession({ database: 'notes', ...options }).catch((thrown) => thrown);
    console.log(error instanceof AppSearchError, error.code, error.message);
  }`;

test('without WebAssembly, opening gives UNAVAILABLE and says why', async () => {
  const path = temporaryFolder();
  const ways = [{}, { path }, { thread: 'inline' }, { thread: 'inline', path }];
  const program = runProgram(PROGRAM, ways, ['env', 'NODE_OPTIONS=--jitless']);
  for (const _ of ways) {
    expect(await program.nextLine()).toMatch('true UNAVAILABLE Fondant needs WebAssembly, and this runtime has none');
  }
  expect(await program.ended).toEqual([0, null]);
});
