// npm run demo. PORT chooses another port.
import { spawnSync } from 'node:child_process';
import { buildSite, hasFreshSnapshot, hasMiniSearch, here, serveSite } from './site.js';

/** Always the same, because a browser keeps the dictionary for one origin, port included. */
const DEFAULT_PORT = 4817;
const folder = here('dist');

if (!hasMiniSearch()) {
  console.log('Installing MiniSearch, for the comparison…');
  const command = 'npm install --no-package-lock --no-audit --no-fund --ignore-scripts --loglevel=error';
  spawnSync(command, { cwd: here('minisearch'), shell: true, stdio: ['ignore', 'ignore', 'inherit'] });
  if (!hasMiniSearch()) console.log('That failed, so the demo runs without the comparison.');
}
if (!hasFreshSnapshot(folder)) console.log('Indexing WordNet into a snapshot…');
await buildSite(folder);

const port = Number(process.env.PORT || DEFAULT_PORT);
try {
  const server = await serveSite(folder, port);
  console.log(`The dictionary is at http://127.0.0.1:${server.address().port}/ (Ctrl-C stops the server)`);
} catch (error) {
  console.error(`Cannot serve the demo: ${error.message}. Set PORT to choose another port.`);
  process.exitCode = 1;
}
