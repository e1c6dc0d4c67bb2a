// A disk that fails or loses power on demand, under the real engine and session.
import {
  AppSearchError,
  Channel,
  createDoor,
  Link,
  RequestParcel,
  readResponse,
  startSession,
} from '../../build/internals.js';

export const SECTOR_BYTES = 512;

function resized(bytes, size) {
  const copy = new Uint8Array(size);
  copy.set(bytes.subarray(0, size));
  return copy;
}

/** Its buffer doubles, so that appending sector by sector stays quick. */
function grown(bytes, size) {
  return new Uint8Array(size <= bytes.buffer.byteLength ? bytes.buffer : resized(bytes, size * 2).buffer, 0, size);
}

/** A change is `{ size }` for a truncation, or `{ offset, bytes }`. */
function applied(contents, { size, offset, bytes }) {
  if (!bytes) return resized(contents, Math.min(size, contents.length));
  const target = offset + bytes.length > contents.length ? grown(contents, offset + bytes.length) : contents;
  target.set(bytes, offset);
  return target;
}

function* sectorsOf(offset, bytes) {
  for (let done = 0; done < bytes.length; ) {
    const length = Math.min(bytes.length - done, SECTOR_BYTES - ((offset + done) % SECTOR_BYTES));
    yield { offset: offset + done, bytes: bytes.slice(done, done + length) };
    done += length;
  }
}

class SimulatedFile {
  /** Changes that the system shows but a power cut may lose. */
  unsynced = [];

  constructor(disk, name, contents) {
    this.disk = disk;
    this.name = name;
    this.shown = new Uint8Array(contents);
    this.durable = new Uint8Array(contents);
    this.buffer = new Uint8Array(0);
  }

  size() {
    return this.shown.length;
  }

  /** Spoils the previous result, as the interface allows. */
  read(offset, length) {
    this.buffer.fill(0xee);
    if (offset + length > this.shown.length) throw this.error('IO_ERROR', 'read');
    this.buffer = this.shown.slice(offset, offset + length);
    return this.buffer;
  }

  write(bytes, offset) {
    const room = this.disk.capacity - this.disk.usedBytes + this.shown.length - offset;
    const isFull = offset + bytes.length > this.shown.length && bytes.length > room;
    const fault = this.disk.operate('write', this) ?? (isFull ? { code: 'OUT_OF_SPACE', share: 0.5 } : undefined);
    const length = fault ? Math.min(Math.floor(bytes.length * fault.share), Math.max(0, room)) : bytes.length;
    if (length > 0) this.shown = applied(this.shown, { offset, bytes: bytes.subarray(0, length) });
    this.unsynced.push(...sectorsOf(offset, bytes.subarray(0, length)));
    if (fault) throw this.error(fault.code, 'write');
  }

  truncate(size) {
    const fault = this.disk.operate('truncate', this);
    if (fault) throw this.error(fault.code, 'truncate');
    this.shown = applied(this.shown, { size });
    this.unsynced.push({ size });
  }

  /** Like Linux, a failed sync may forget the data and still show it, so that the next one succeeds without it. */
  sync() {
    const fault = this.disk.operate('sync', this);
    for (const change of this.unsynced.splice(0)) {
      if (!fault || fault.share === 1 || !change.bytes) this.durable = applied(this.durable, change);
    }
    if (fault) throw this.error(fault.code, 'sync');
    this.durable = resized(this.durable, this.shown.length);
  }

  /** The other thread ends a task later. */
  async syncAside() {
    try {
      this.sync();
    } finally {
      await new Promise(setImmediate);
    }
  }

  close() {}

  /** Sectors reach the disk in any order, but each one whole, as it was at some moment. */
  afterPowerCut(survives) {
    const stale = new Set();
    let contents = this.durable.slice();
    for (const change of this.unsynced) {
      const sector = change.bytes ? Math.floor(change.offset / SECTOR_BYTES) : 'size';
      if (stale.has(sector) || !survives()) stale.add(sector);
      else contents = applied(contents, change);
    }
    return contents;
  }

  error(code, action) {
    return new AppSearchError(code, `Cannot ${action} ${this.name}`);
  }
}

export class SimulatedDisk {
  files = new Map();
  capacity = Infinity;
  operationCount = 0;
  /** Called before each write, truncate and sync. It may return a fault: `{ code, share }`, the share being done. */
  onOperation = () => undefined;

  constructor(contents = []) {
    for (const [name, bytes] of contents) this.files.set(name, new SimulatedFile(this, name, bytes));
  }

  get usedBytes() {
    return [...this.files.values()].reduce((sum, file) => sum + file.size(), 0);
  }

  operate(kind, file) {
    return this.onOperation({ number: this.operationCount++, kind, name: file.name });
  }

  /** The disk that is found after a power cut. `survives` is asked about each unsynced sector and truncation. */
  afterPowerCut(survives = () => false) {
    return new SimulatedDisk([...this.files].map(([name, file]) => [name, file.afterPowerCut(survives)]));
  }

  /** The disk that is found after the process was killed: as the system shows it. */
  afterKill() {
    return new SimulatedDisk([...this.files].map(([name, file]) => [name, file.shown]));
  }

  /** A session on a new engine. `rewrite` may change each request on its way there. */
  async openSession(options = {}, { snapshot, onError, rewrite = (request) => request } = {}) {
    const open = async (_, names) =>
      names.map((name) => {
        if (!this.files.has(name)) this.files.set(name, new SimulatedFile(this, name, new Uint8Array(0)));
        return this.files.get(name);
      });
    const storage = { isVolatile: false, list: async () => [], open, close: async () => {} };
    const link = await Link.start(async (onEvent) => {
      const door = createDoor(async () => storage, onEvent);
      readResponse(await door.open('simulated'));
      const call = async (request) => door.call(RequestParcel.encode(rewrite(request)));
      return { isBroken: false, call, close: () => door.close() };
    });
    return startSession(new Channel(link.retain(), 'app', 'notes', onError), options, snapshot);
  }
}
