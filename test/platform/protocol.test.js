// Clients that break the protocol, against a host of the test's own.
import { sign } from 'node:crypto';
import { on, once } from 'node:events';
import { connect, createServer } from 'node:net';
import { bytes, defineParcel, string } from 'fondant-search/parcel';
import { describe, expect, onTestFinished, test } from 'vitest';
import { RequestParcel, readResponse } from '../../build/internals.js';
import { Note, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { App, hostHere, placeIn } from './hosts.js';

const Challenge = defineParcel({ nonce: [1, bytes] });
const Proof = defineParcel({ packageName: [1, string], publicKey: [2, bytes], signature: [3, bytes] });
const [rude, polite] = [new App('rude'), new App('polite')];

function frame(parcel, tag = 1, length = parcel.length) {
  return Buffer.concat([Buffer.from(Uint32Array.of(length, tag).buffer), parcel]);
}

const request = (fields) => frame(RequestParcel.encode({ database: 'notes', ...fields }));

class RawClient {
  received = Buffer.alloc(0);

  constructor({ socket }) {
    this.socket = connect({ path: socket }).on('error', () => {});
    this.chunks = on(this.socket, 'data');
    this.closed = new Promise((resolve) => this.socket.on('close', () => resolve('closed')));
    onTestFinished(() => this.socket.destroy());
  }

  static async proved(place) {
    const client = new RawClient(place);
    readResponse(await client.ask(frame(await client.proof(), 0)));
    return client;
  }

  async next() {
    while (this.received.length < 8 || this.received.length < 8 + this.received.readUInt32LE(0)) {
      this.received = Buffer.concat([this.received, (await this.chunks.next()).value[0]]);
    }
    const end = 8 + this.received.readUInt32LE(0);
    const parcel = Uint8Array.from(this.received.subarray(8, end));
    this.received = this.received.subarray(end);
    return parcel;
  }

  ask(framed) {
    this.socket.write(framed);
    return this.next();
  }

  async proof({ context = 'fondant-search platform proof 1\0', signer = rude, packageName = 'rude' } = {}) {
    const { nonce } = Challenge.decode(await this.next());
    const signature = sign(null, Buffer.concat([Buffer.from(context), nonce, Buffer.from('rude')]), signer.privateKey);
    return Proof.encode({ packageName, publicKey: rude.publicKey.export({ type: 'spki', format: 'der' }), signature });
  }
}

/** A host with a well-behaved client, which must still be served when the test is over. */
async function hostWithBystander(options) {
  const place = await hostHere(options);
  const session = await polite.session(place);
  await session.setSchema({ schemas: [Note], visibility: { Note: { visibleToPackages: [rude.grant] } } });
  await session.put([textNote('a', `apple ${'-'.repeat(200_000)}`)]);
  onTestFinished(async () => expect(await session.search('apple').getCount()).toBe(1));
  return { ...place, session };
}

const errorOf = (parcel) => {
  try {
    readResponse(parcel);
    return undefined;
  } catch (error) {
    return error.code;
  }
};

describe('a proof', () => {
  test.for([
    ['by another key', { signer: polite }],
    ['without the context', { context: '' }],
    ['for another package', { packageName: 'other' }],
  ])('%s is refused', async ([, options]) => {
    const client = new RawClient(await hostWithBystander());
    expect(errorOf(await client.ask(frame(await client.proof(options), 0)))).toBe('SECURITY_ERROR');
    expect(await client.closed).toBe('closed');
  });

  test('is good for one connection only', async () => {
    const place = await hostWithBystander();
    const [first, second] = [new RawClient(place), new RawClient(place)];
    const proof = frame(await first.proof(), 0);
    await second.next();
    expect([errorOf(await first.ask(proof)), errorOf(await second.ask(proof))]).toEqual([undefined, 'SECURITY_ERROR']);
  });

  test('decides the package, whatever a request says', async () => {
    const place = await hostWithBystander();
    const client = await RawClient.proved(place);
    const remove = { ids: ['a'] };
    expect(readResponse(await client.ask(request({ packageName: 'polite', remove }))).failures).toHaveLength(1);
    expect(errorOf(await client.ask(request({ owner: 'polite', remove })))).toBe('INVALID_ARGUMENT');
    expect(errorOf(await client.ask(request({ owner: 'polite', exportSnapshot: {} })))).toBe('INVALID_ARGUMENT');
    expect(errorOf(await client.ask(request({ open: { recover: true } })))).toBe('SECURITY_ERROR');
  });
});

describe('only its own connection is ended by', () => {
  test.for([
    ['a request without a proof', request({ getSchema: {} })],
    ['a long frame without a proof', frame(new Uint8Array(0), 0, 5000)],
    ['another protocol', Buffer.from('GET / HTTP/1.1\r\n\r\n')],
  ])('%s', async ([, sent]) => {
    const client = new RawClient(await hostWithBystander());
    client.socket.write(sent);
    expect(await client.closed).toBe('closed');
  });

  test.for([
    ['an empty frame', frame(new Uint8Array(0))],
    ['a frame that is no parcel', frame(new Uint8Array(64).fill(0xff))],
    ['a frame that claims 4 GiB', frame(new Uint8Array(0), 1, 2 ** 32 - 1)],
  ])('%s', async ([, sent]) => {
    const client = await RawClient.proved(await hostWithBystander());
    client.socket.write(sent);
    expect(await client.closed).toBe('closed');
  });

  const impatient = { stallTimeoutMillis: 1500 };

  test('silence before the proof, or in the middle of a frame, but not between frames', async () => {
    const place = await hostWithBystander(impatient);
    const [idle, stalled] = [await RawClient.proved(place), await RawClient.proved(place)];
    stalled.socket.write(request({ getSchema: {} }).subarray(0, 12));
    expect(await Promise.all([stalled.closed, new RawClient(place).closed])).toEqual(['closed', 'closed']);
    expect(errorOf(await idle.ask(request({ getSchema: {} })))).toBeUndefined();
  });

  test('a client that asks and never reads, which is not served meanwhile', async () => {
    const place = await hostWithBystander(impatient);
    const client = await RawClient.proved(place);
    await client.ask(request({ setSchema: { schemas: [Note] } }));
    client.socket.pause();
    const gets = Array(20_000).fill(request({ owner: 'polite', get: { ids: ['a'] } }));
    // Answering them all would take 4 GB, and would reach the request at the end.
    const before = process.memoryUsage().arrayBuffers;
    let peak = 0;
    const watch = setInterval(() => {
      peak = Math.max(peak, process.memoryUsage().arrayBuffers - before);
    }, 20);
    onTestFinished(() => clearInterval(watch));
    client.socket.write(Buffer.concat([...gets, request({ setSchema: { schemas: [Note], version: 2 } })]));
    expect(await client.closed).toBe('closed');
    expect(peak).toBeLessThan(200 << 20);
    expect((await (await rude.session(place)).getSchema()).version).toBe(1);
  });

  test('an observer that never reads', async () => {
    const place = await hostWithBystander();
    const client = await RawClient.proved(place);
    await client.ask(request({ observe: true }));
    client.socket.pause();
    for (let round = 0; round < 40; round++) await place.session.put([textNote('x'.repeat(500_000), '')]);
    client.socket.resume();
    expect(await client.closed).toBe('closed');
  });
});

test('requests may arrive a byte at a time', async () => {
  const client = await RawClient.proved(await hostWithBystander());
  for (const byte of request({ owner: 'polite', getSchema: {} })) {
    client.socket.write(Uint8Array.of(byte));
    await new Promise(setImmediate);
  }
  expect(readResponse(await client.next()).schema.schemas).toEqual([Note]);
});

test('damaged requests get an answer or end their connection, and the databases stay sound', async () => {
  const place = await hostWithBystander();
  const session = await rude.session(place);
  await session.setSchema({ schemas: [Note] });
  const batch = await batchOf([textNote('b', 'birch', { properties: { text: 'birch tree', stars: 3 } })]);
  const fetch = {
    sources: [{ packageName: 'polite', database: 'notes', nextSequence: 1 }],
    rows: Float64Array.of(5, 0, 0, 0, 0),
  };
  const spec = {
    sortBy: [{ path: 'stars' }],
    snippetCount: 1,
    offset: 0,
    resultCountPerPage: 5,
    projections: { '*': ['stars'] },
  };
  const samples = [
    request({ put: { batch } }),
    request({ database: undefined, search: { query: 'apple OR stars > 2', spec } }),
    request({ database: undefined, search: { query: '', spec, fetch } }),
  ];
  const random = new Random(6);
  const outcomes = new Set();
  let client = await RawClient.proved(place);
  for (let round = 0; round < 600; round++) {
    const damaged = Buffer.from(random.pick(samples));
    damaged[random.int(8, damaged.length - 1)] = random.pick([0, 1, 4, 127, 255, random.int(0, 255)]);
    const answer = await Promise.race([client.ask(damaged).catch(() => client.closed), client.closed]);
    outcomes.add(answer === 'closed' ? answer : (errorOf(answer) ?? 'answered'));
    if (answer === 'closed') client = await RawClient.proved(place);
  }
  expect([...outcomes].sort()).toEqual(['INVALID_ARGUMENT', 'answered', 'closed']);
  await session.compact();
  expect(await session.search('birch').getCount()).toBeGreaterThan(0);
});

test('a client gets UNAVAILABLE from a socket that is not a host', async () => {
  const place = placeIn();
  const server = createServer((socket) => socket.on('error', () => {}).end('220 ready\r\n')).listen({
    path: place.socket,
  });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  await expect(polite.session(place)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
});

/** The bytes that a session sends for these documents. */
async function batchOf(documents) {
  let batch;
  const rewrite = (sent) => {
    batch = sent.put?.batch.slice() ?? batch;
    return sent;
  };
  await (await new SimulatedDisk().openSession({}, { rewrite })).put(documents);
  return batch;
}
