// What a search sends, seen by a relay between a client and a host. The relay can also drop what version 0.1 lacks, so
// that the client meets the answers of that engine, and the engine the requests of that client.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { highlightHtml } from 'fondant-search';
import { expect, onTestFinished, test } from 'vitest';
import { RequestParcel } from '../../build/internals.js';
import { note, noteType, TEXT } from '../support/database.js';
import { all, idsOf } from '../support/results.js';
import { App, hostHere, placeIn } from './hosts.js';

const HEADER_BYTES = 8;
const SPEC = { snippetCount: 10, resultCountPerPage: 2 };

function asInFirstRelease({ together, findsTextInDocuments, rankAfter, ...search }) {
  return { ...search, rankAfter: rankAfter && { ...rankAfter, limit: undefined } };
}

async function relayedSession(rewrite = (search) => search) {
  const [host, place, searches] = [await hostHere(), placeIn(), []];
  const relay = createServer((client) => {
    const upstream = connect({ path: host.socket }).on('error', () => {});
    let pending = Buffer.alloc(0);
    upstream.pipe(client);
    client.on('error', () => {}).on('close', () => upstream.destroy());
    client.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= HEADER_BYTES && pending.length >= HEADER_BYTES + pending.readUInt32LE(0)) {
        const [end, tag] = [HEADER_BYTES + pending.readUInt32LE(0), pending.readUInt32LE(4)];
        let parcel = Uint8Array.from(pending.subarray(HEADER_BYTES, end));
        pending = pending.subarray(end);
        const request = tag === 0 ? {} : RequestParcel.decode(parcel);
        if (request.search) {
          searches.push(request.search);
          parcel = RequestParcel.encode({ ...request, search: rewrite(request.search) });
        }
        upstream.write(Buffer.concat([Buffer.from(Uint32Array.of(parcel.length, tag).buffer), parcel]));
      }
    });
  });
  await once(relay.listen(place.socket), 'listening');
  onTestFinished(() => void relay.close());
  const session = await new App('shop').session(place);
  await session.setSchema({ schemas: [noteType({ text: TEXT, colour: { type: 'string' }, size: { type: 'long' } })] });
  const colours = ['red', 'red', 'blue'];
  await session.put(
    Array.from({ length: 30 }, (_, id) => note(`${id}`, { text: 'a wool hat', colour: colours[id % 3], size: 1 })),
  );
  return { session, searches };
}

async function expectWholeAnswer(results) {
  const [page, count, colours, sizes] = await Promise.all([
    results.getNextPage(),
    results.getCount(),
    results.getFacets(['colour'], { limit: 1 }),
    results.getFacets(['size']),
  ]);
  expect(page.map((hit) => `${hit.document.id} ${highlightHtml(hit, 'text')}`)).toEqual([
    '29 a <mark>wool</mark> hat',
    '28 a <mark>wool</mark> hat',
  ]);
  expect({ count, ...colours, ...sizes }).toEqual({
    count: 30,
    colour: [{ value: 'red', count: 20 }],
    size: [{ value: 1, count: 30 }],
  });
}

test.for(['search', 'searchText'])('a page, a count and facets of %s in one tick are one request', async (call) => {
  const { session, searches } = await relayedSession();
  await expectWholeAnswer(session[call]('wool', SPEC));
  expect(searches).toHaveLength(1);
});

test('a count and facets without a page leave the first page to come', async () => {
  const { session, searches } = await relayedSession();
  const results = session.searchText('wool', SPEC);
  const [count, { size }] = await Promise.all([results.getCount(), results.getFacets(['size'])]);
  expect([count, size[0].count, searches.length]).toEqual([30, 30, 1]);
  expect(idsOf(await results.getNextPage())).toEqual(['29', '28']);
});

test('the answers are the same without what version 0.1 lacks', async () => {
  const { session } = await relayedSession(asInFirstRelease);
  const results = session.searchText('wool', SPEC);
  await expectWholeAnswer(results);
  expect(idsOf(await all(results))).toEqual(Array.from({ length: 28 }, (_, place) => `${27 - place}`));
});

test('a bad question fails alone', async () => {
  const { session } = await relayedSession();
  const results = session.searchText('wool', SPEC);
  const [page, facets, count] = await Promise.allSettled([
    results.getNextPage(),
    results.getFacets(['colour'], { limit: -1 }),
    results.getCount(),
  ]);
  expect(idsOf(page.value)).toEqual(['29', '28']);
  expect(facets.reason).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringContaining('limit') });
  expect(count.value).toBe(30);
});

test('calls of one tick keep their order', async () => {
  const { session } = await relayedSession();
  const results = session.searchText('wool', SPEC);
  const [before, , after, page] = await Promise.all([
    results.getCount(),
    session.remove({ ids: ['29'] }),
    results.getCount(),
    results.getNextPage(),
    session.close(),
  ]);
  expect([before, after, idsOf(page)]).toEqual([30, 29, ['28', '27']]);
});
