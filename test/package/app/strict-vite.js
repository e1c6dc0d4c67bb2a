import * as fondant from 'fondant-search';
import worker from 'fondant-search/worker?url';
import { flow } from './flow.js';

globalThis.outcome = flow(fondant, { path: 'search', worker });
