import * as fondant from 'fondant-search';
import { flow } from './flow.js';
import { expectTurkish } from './turkish.js';

globalThis.outcome = expectTurkish(fondant).then(() => flow(fondant, { path: 'search' }));
