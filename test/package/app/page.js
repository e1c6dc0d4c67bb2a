import * as fondant from 'fondant-search';
import { flow } from './flow.js';

globalThis.outcome = flow(fondant, { path: 'search' });
