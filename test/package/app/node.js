import * as fondant from 'fondant-search';
import { flow } from './flow.js';
import { expectTurkish } from './turkish.js';

expectTurkish(fondant)
  .then(() => flow(fondant, { path: process.argv[2] }))
  .then((outcome) => console.log(JSON.stringify(outcome)));
