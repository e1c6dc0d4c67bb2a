const load = () => ({ ...require('fondant-search'), ...require('fondant-search/platform') });
if (process.env.LOAD === 'first') load();

require('./suite.cjs')(jest, load, [{}]);
