const fondant = require('fondant-search');
const { connectSession } = require('fondant-search/platform');

import('./flow.js').then(async ({ flow }) => {
  const refusal = await connectSession({}).catch((error) => error);
  if (!(refusal instanceof fondant.AppSearchError)) throw new Error('The entries do not share their error class');
  console.log(JSON.stringify(await flow(fondant, { path: process.argv[2] })));
});
