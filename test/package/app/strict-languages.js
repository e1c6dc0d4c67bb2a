import * as fondant from 'fondant-search';
import { EXPECTED } from './flow.js';
import { expectTurkish } from './turkish.js';

const worker = () => new Worker(new URL('./own-worker.js', import.meta.url), { type: 'module' });

globalThis.outcome = expectTurkish(fondant, { worker }).then(() => EXPECTED);
