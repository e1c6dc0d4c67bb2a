import suite from './suite.cjs';

const load = async () => ({ ...(await import('fondant-search')), ...(await import('fondant-search/platform')) });
if (process.env.LOAD === 'first') await load();

const TIMERS = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'setImmediate', 'clearImmediate'];
const CLOCKS = ['Date', 'performance', 'hrtime'];

suite(vi, load, [{ toFake: [...TIMERS, ...CLOCKS, 'queueMicrotask', 'nextTick'] }, { toFake: TIMERS }, {}]);
