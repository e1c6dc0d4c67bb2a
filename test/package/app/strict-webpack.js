import * as fondant from 'fondant-search';
import { flow } from './flow.js';

const worker = new URL('fondant-search/worker', import.meta.url);
globalThis.outcome = flow(fondant, { path: 'search', worker });
