// What a platform host lets a package store.
import { AppSearchError, quote } from '../../wire/errors.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import type { Database } from '../database/database.js';
import type { Admission } from '../database/writes.js';
import type { SearchIndex } from '../index/search-index.js';
import type { Quota } from './access.js';
import type { Engine } from './engine.js';
import type { Slot, User } from './slot.js';

function othersOf(engine: Engine, { packageName, name }: Database): Slot[] {
  return engine.slots(packageName).filter((slot) => slot.name !== name);
}

/** Looks into those of the package's other databases whose size is not known. Undefined if there are none. */
export function countOthers(engine: Engine, database: Database): Promise<unknown> | undefined {
  const now = Date.now();
  const unknown = othersOf(engine, database).filter(
    (slot) => slot.liveCount(now) === undefined && !slot.hasFailedLately,
  );
  return unknown.length > 0 ? visit(unknown) : undefined;
}

async function visit(slots: Slot[]): Promise<void> {
  const visitor: User = { memoryLimit: Infinity, onFailure() {} };
  for (const slot of slots) {
    slot.join(visitor);
    // One that cannot be opened counts as empty, and its own sessions get the error.
    await Promise.allSettled([slot.open()]);
    await slot.leave(visitor);
  }
}

/** For one batch into `index`. Call `countOthers` first. */
export function admissionUnder(
  { maxDocuments, maxDocumentBytes }: Quota,
  engine: Engine,
  database: Database,
  index: SearchIndex,
): Admission {
  const now = Date.now();
  const elsewhere = othersOf(engine, database).reduce((sum, slot) => sum + (slot.liveCount(now) ?? 0), 0);
  const added = new Set<string>();
  const room = maxDocuments - elsewhere - index.core.documents.liveCount;
  return ({ size, namespace, id }) => {
    const refuse = (reason: string): AppSearchError =>
      new AppSearchError('OUT_OF_SPACE', `Document ${quote(id)}: ${reason}`);
    if (size > maxDocumentBytes) return refuse(`it has ${size} bytes, and this host's limit is ${maxDocumentBytes}`);
    const key = `${namespace.length} ${namespace}${id}`;
    if (added.has(key) || index.catalog.find(namespace, id) !== NOT_FOUND) return undefined;
    if (added.size >= room) return refuse(`the package has reached this host's limit of ${maxDocuments} documents`);
    added.add(key);
    return undefined;
  };
}
