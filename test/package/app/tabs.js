// The main flow for a browser that no test can drive: it reloads itself once, and then reports to its server. A frame
// stands in for a second tab.
import * as fondant from '/node_modules/fondant-search/dist/browser/index.js';
import { find, flow, recipe, SCHEMA } from './flow.js';

const open = () => fondant.openSession({ database: 'recipes', path: 'tabs' });
const report = (outcome) => fetch('/report', { method: 'POST', body: JSON.stringify(outcome) });

async function firstVisit() {
  const session = await open();
  await session.setSchema({ schemas: [SCHEMA] });
  await session.put([recipe('before', 'Soup before the reload')]);
  location.search = 'reloaded';
}

async function secondVisit() {
  const frame = Object.assign(document.createElement('iframe'), { src: '?frame' });
  await new Promise((resolve) => {
    addEventListener('message', resolve);
    document.body.append(frame);
  });
  const session = await open();
  const heard = new Promise((resolve) => session.observe(({ ids }) => resolve(ids)));
  const reloaded = await find(session, 'soup');
  await frame.contentWindow.session.put([recipe('framed', 'Pie')]);

  const outcome = { reloaded, heard: await heard };
  const write = session.reportUsage({ documentId: 'framed' });
  frame.remove();
  await write;
  const [used] = await session.search('pie', { rankingStrategy: 'usageCount' }).getNextPage();
  await report({ ...outcome, usageCount: used.rankingSignal, flow: await flow(fondant, { path: 'search' }) });
}

async function inFrame() {
  globalThis.session = await open();
  parent.postMessage('open');
}

const visit = { '': firstVisit, '?reloaded': secondVisit, '?frame': inFrame }[location.search];
visit().catch((error) => report({ failure: `${error}\n${error.stack}` }));
