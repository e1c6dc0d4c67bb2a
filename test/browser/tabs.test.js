import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sample } from '../sweeps/sample.js';
import { eventually, idsIn, openIn, owns, putIn, useSite } from './site.js';

// Playwright turns the back/forward cache off, and a cached owner is one of the hard cases.
const site = useSite({ ignoreDefaultArgs: ['--disable-back-forward-cache'] });

/** The first is the owner. */
async function tabsOn(path, count = 2) {
  const tabs = [];
  while (tabs.length < count) {
    tabs.push(await site.newTab());
    await openIn(tabs.at(-1), path);
  }
  return tabs;
}

async function observeIn(tab) {
  await tab.evaluate(async () => {
    globalThis.heard = [];
    session.observe((change) => heard.push(...(change.ids ?? change.schemaTypes)));
    await session.search('').getCount();
  });
  return () => tab.evaluate(() => heard);
}

const usageIn = (tab) =>
  tab.evaluate(
    async () => (await session.search('', { rankingStrategy: 'usageCount' }).getNextPage())[0].rankingSignal,
  );

const goBack = (tab) => tab.evaluate(() => history.back());

const DEPARTURES = {
  'closes its session': (tab) => tab.evaluate(() => session.close()),
  'is closed': (tab) => tab.close(),
  reloads: (tab) => tab.reload(),
  'navigates away': (tab) => tab.goto(`${site.origin}/elsewhere.html`),
  'loses its worker': (tab) => tab.evaluate(() => workers.at(-1).terminate()),
  'is frozen': (tab) => tab.evaluate(() => document.dispatchEvent(new Event('freeze'))),
};

test('tabs see and hear what the others write', async () => {
  const tabs = await tabsOn('seen', 3);
  const heardIn = await Promise.all(tabs.map(observeIn));
  for (const [index, tab] of tabs.entries()) await putIn(tab, `n${index}`);
  await tabs[2].evaluate(() => session.remove({ ids: ['n0'] }).then(() => {}));

  for (const tab of tabs) expect(await idsIn(tab)).toEqual(['n1', 'n2']);
  for (const heard of heardIn) await eventually(heard).toEqual(['n0', 'n1', 'n2', 'n0']);
  expect(await Promise.all(tabs.map((tab) => owns(tab, 'seen')))).toEqual([true, false, false]);
});

test('tabs that open at the same moment share one owner', async () => {
  const tabs = await Promise.all([site.newTab(), site.newTab(), site.newTab()]);
  await Promise.all(tabs.map((tab, index) => openIn(tab, 'race').then(() => putIn(tab, `n${index}`))));
  for (const tab of tabs) expect(await idsIn(tab)).toEqual(['n0', 'n1', 'n2']);
});

test('calls that are not awaited keep their order from another tab', async () => {
  const [, follower] = await tabsOn('order');
  const counts = await follower.evaluate(() => {
    const reads = [];
    for (let index = 0; index < 30; index++) {
      session.put([note(`n${index}`)]);
      if (index % 10 === 9) reads.push(session.search('').getCount());
    }
    session.removeByQuery('');
    return Promise.all([...reads, session.search('').getCount()]);
  });
  expect(counts).toEqual([10, 20, 30, 0]);
});

test('a global session in another tab searches and hears all databases', async () => {
  const [owner] = await tabsOn('global', 1);
  await putIn(owner, 'first');
  const reader = await site.newTab();
  await reader.evaluate(async () => {
    globalThis.session = await fondant.openGlobalSession({ path: 'global' });
  });
  const heard = await observeIn(reader);
  await openIn(owner, 'global', { database: 'Other notes' });
  await putIn(owner, 'second');

  expect(await idsIn(reader)).toEqual(['first', 'second']);
  await eventually(heard).toEqual(['Note', 'second']);
  await owner.close();
  expect(await idsIn(reader)).toEqual(['first', 'second']);
});

describe.for(sample(Object.keys(DEPARTURES), 2))('when the owner %s', (departure) => {
  test('a write whose answer was lost applies once, and later changes are heard', async () => {
    const path = `lost answer/${departure}`;
    const [owner, listener] = await tabsOn(path);
    const writer = await site.newTab();
    await writer.evaluate(() => {
      // A channel that can be made to lose what arrives.
      globalThis.BroadcastChannel = class extends BroadcastChannel {
        constructor(name) {
          super(name);
          this.addEventListener('message', (event) => globalThis.isDeaf && event.stopImmediatePropagation());
        }
      };
    });
    await openIn(writer, path);
    await putIn(writer, 'used');
    const heard = await observeIn(listener);

    await writer.evaluate(() => {
      globalThis.isDeaf = true;
      globalThis.writes = Promise.all([session.reportUsage({ documentId: 'used' }), session.put([note('next')])]);
    });
    await eventually(() => usageIn(owner)).toBe(1);
    await writer.evaluate(() => {
      globalThis.isDeaf = false;
    });
    await DEPARTURES[departure](owner);
    await writer.evaluate(() => writes.then(() => {}));

    expect(await usageIn(writer)).toBe(1);
    expect(await idsIn(listener)).toEqual(['next', 'used']);
    await eventually(heard).toEqual(['next']);
  });

  test('a stream of writes from another tab goes on, each applied once', async () => {
    const [owner, writer] = await tabsOn(`stream/${departure}`);
    await putIn(writer, 'used');
    await writer.evaluate(() => {
      globalThis.rounds = 0;
      globalThis.stream = (async () => {
        for (; !globalThis.isOver; rounds++) {
          await Promise.all([session.reportUsage({ documentId: 'used' }), session.put([note(`n${rounds}`)])]);
        }
      })();
    });
    const roundsSoFar = () => writer.evaluate(() => globalThis.rounds);
    await eventually(roundsSoFar).toBeGreaterThan(5);
    await DEPARTURES[departure](owner);
    await eventually(() => owns(writer, `stream/${departure}`)).toBe(true);
    await writer.evaluate(() => {
      globalThis.isOver = true;
      return stream;
    });

    expect(await usageIn(writer)).toBe(await roundsSoFar());
    expect(await idsIn(writer)).toHaveLength((await roundsSoFar()) + 1);
  });
});

test('a remove that found nothing does not take a later put when it is sent again', async () => {
  const [owner] = await tabsOn('no receipt', 1);
  await owner.evaluate(async () => {
    workers.at(-1).addEventListener('message', (event) => event.stopImmediatePropagation(), { capture: true });
    globalThis.writes = Promise.all([session.remove({ ids: ['kept'] }), session.put([note('kept')])]);
  });
  const other = await site.newTab();
  await openIn(other, 'no receipt');
  await owner.evaluate(async () => {
    for (const type of ['freeze', 'resume']) document.dispatchEvent(new Event(type));
    await writes;
  });
  expect(await idsIn(other)).toEqual(['kept']);
});

test('an owner that comes back from the back/forward cache carries on, with its own write applied once', async () => {
  const [cached, other] = await tabsOn('cached');
  await putIn(cached, 'used');
  await cached.evaluate(() => {
    globalThis.write = session.reportUsage({ documentId: 'used' });
    location.href = '/elsewhere.html';
  });
  await eventually(() => owns(other, 'cached')).toBe(true);
  await putIn(other, 'meanwhile');
  await cached.waitForURL('**/elsewhere.html');
  await goBack(cached);

  await eventually(() => cached.evaluate(() => globalThis.write?.then(() => 'kept')).catch(() => {})).toBe('kept');
  expect(await usageIn(cached)).toBe(1);
  expect(await idsIn(cached)).toEqual(['meanwhile', 'used']);
});

test('a session in memory survives the back/forward cache', async () => {
  const tab = await site.newTab();
  await openIn(tab, undefined);
  await putIn(tab, 'kept');
  await tab.goto(`${site.origin}/elsewhere.html`);
  await goBack(tab);
  await eventually(() => idsIn(tab).catch(() => {})).toEqual(['kept']);
});

test('a frozen tab hears afterwards what it missed', async () => {
  const [frozen, other] = await tabsOn('thawed');
  const heard = await observeIn(frozen);
  await DEPARTURES['is frozen'](frozen);
  await putIn(other, 'meanwhile');
  await frozen.evaluate(() => document.dispatchEvent(new Event('resume')));
  await eventually(heard).toEqual(['meanwhile']);
  await other.close();
  expect(await idsIn(frozen)).toEqual(['meanwhile']);
});

test('hidden tabs let a visible one own the files', async () => {
  const tabs = await tabsOn('visible', 3);
  const heard = await observeIn(tabs[0]);
  for (const [round, visible] of [tabs[2], tabs[0], tabs[1]].entries()) {
    for (const tab of tabs) await tab.evaluate(() => setHidden(true));
    await visible.evaluate(() => setHidden(false));
    await eventually(() => idsIn(visible).then(() => owns(visible, 'visible'))).toBe(true);
    for (const [index, tab] of tabs.entries()) await putIn(tab, `n${round}${index}`);
  }
  expect(await idsIn(tabs[2])).toHaveLength(9);
  await eventually(heard).toEqual(await idsIn(tabs[2]));
});

test('an owner of an earlier release, which cannot read the files, is named or gives way', async () => {
  const script = readFileSync('dist/worker/fondant-worker.js', 'utf8');
  site.routes['/older-worker.js'] = {
    body: script.replace(/if\([\w$]+<=[\w$]+\)return;(?=.{0,120}`format version)/, ''),
  };
  const [current] = await tabsOn('older', 1);
  await putIn(current, 'kept');
  const older = await site.newTab();
  await older.evaluate(() => fondant.openGlobalSession({ path: 'older', worker: '/older-worker.js' }).then(() => {}));
  await current.reload();
  await eventually(() => owns(older, 'older')).toBe(true);
  const { message } = await current.evaluate(() => failureOf(openNotes({ path: 'older' })));
  expect(message).toMatch(/newer release.*another tab/);
  await older.evaluate(() => setHidden(true));
  await openIn(current, 'older');
  expect(await idsIn(current)).toEqual(['kept']);
});

test('a migration starts over when the owner goes in the middle of it', async () => {
  const [owner, migrating] = await tabsOn('migration');
  site.routes['/close-owner'] = () => owner.close().then(() => ({}));
  const outcome = await migrating.evaluate(async () => {
    // Long enough to be staged in several batches.
    await session.put(Array.from({ length: 1200 }, (_, index) => note(`n${index}`, 'word '.repeat(200))));
    let calls = 0;
    const onUpgrade = (_from, _to, { id, properties }) => {
      if (++calls === 600) {
        // A migrator cannot await, and the owner must be gone before the next batch is sent.
        const request = new XMLHttpRequest();
        request.open('GET', '/close-owner', false);
        request.send();
      }
      return { schemaType: 'Memo', id, properties };
    };
    await session.setSchema({
      schemas: [{ ...SCHEMA, schemaType: 'Memo' }],
      version: 2,
      migrators: { Note: { onUpgrade } },
    });
    return { startedOver: calls > 1200, memos: await session.search('word', { filterSchemas: ['Memo'] }).getCount() };
  });
  expect(outcome).toEqual({ startedOver: true, memos: 1200 });
});

test('a long put goes on, whole and in order, when the owner goes in the middle of it', async () => {
  const [owner, putting] = await tabsOn('long put');
  site.routes['/close-owner'] = () => owner.close().then(() => ({}));
  const outcome = await putting.evaluate(async () => {
    const notes = Array.from({ length: 3000 }, (_, index) => note(`n${index}`, 'word '.repeat(200)));
    // Read as its part is encoded, while the parts before it are under way.
    Object.defineProperty(notes[1500].properties, 'text', {
      get() {
        const request = new XMLHttpRequest();
        request.open('GET', '/close-owner', false);
        request.send();
        return 'word';
      },
    });
    const { successes } = await session.put(notes);
    const spec = { rankingStrategy: 'none', order: 'ascending', resultCountPerPage: 5000 };
    const stored = await session.search('word', spec).getNextPage();
    return [successes.size, stored.map(({ document }) => document.id)];
  });
  expect(outcome).toEqual([3000, Array.from({ length: 3000 }, (_, index) => `n${index}`)]);
});

test('maxMemoryBytes holds under a new owner', async () => {
  const [owner] = await tabsOn('limit', 1);
  const limited = await site.newTab();
  await openIn(limited, 'limit', { maxMemoryBytes: 1 });
  await owner.close();
  const failure = await limited.evaluate(() =>
    failureOf(session.put(Array.from({ length: 50_000 }, (_, index) => note(`n${index}`)))),
  );
  expect(failure.code).toBe('OUT_OF_SPACE');
});

test('an owner that answers nothing fails the calls of other tabs, which work again once it is gone', async () => {
  const [owner] = await tabsOn('silent', 1);
  const silent = await site.newTab();
  await silent.evaluate(
    () => void navigator.locks.request('fondant-search:owner:/silent', () => new Promise(() => {})),
  );
  const waiting = await site.newTab();
  await waiting.evaluate(() => {
    const { setTimeout } = globalThis;
    globalThis.hurry = 1;
    globalThis.setTimeout = (run, delay, ...rest) => setTimeout(run, delay / hurry, ...rest);
  });
  await openIn(waiting, 'silent');
  await owner.close();

  const failure = await waiting.evaluate(async () => {
    globalThis.hurry = 100;
    const outcome = await failureOf(session.getNamespaces());
    globalThis.hurry = 1;
    return outcome;
  });
  expect(failure).toEqual({ code: 'UNAVAILABLE', message: expect.stringContaining('does not answer') });
  await silent.close();
  await putIn(waiting, 'again');
  expect(await idsIn(waiting)).toEqual(['again']);
});
