// For other runtimes: the flow in a worker and inline, and then a second process at a path that this one has open.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import process from 'node:process';
import * as fondant from 'fondant-search';
import { flow } from './flow.js';
import { expectTurkish } from './turkish.js';

const [folder, ...secondProcess] = process.argv.slice(2);
const open = () => fondant.openSession({ database: 'recipes', path: join(folder, 'owned') });

if (secondProcess.length === 0) {
  console.log(await open().catch((error) => error.code));
} else {
  const worker = await flow(fondant, { path: join(folder, 'worker') });
  const inline = await flow(fondant, { path: join(folder, 'inline'), thread: 'inline' });
  for (const thread of ['worker', 'inline']) await expectTurkish(fondant, { thread });
  // Left open, since an idle session must not keep the program running.
  await open();
  const second = execFileSync(process.execPath, [...secondProcess, folder], { encoding: 'utf8' }).trim();
  console.log(JSON.stringify({ worker, inline, second }));
}
