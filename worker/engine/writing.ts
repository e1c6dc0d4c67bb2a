// What surrounds every write: its turn, quotas, its receipt, change events, and the upkeep after it.
import type { Request } from '../../wire/messages/request.js';
import { ResponseParcel } from '../../wire/messages/response.js';
import { andThen, type MaybePromise } from '../../wire/turns.js';
import type { Database } from '../database/database.js';
import type { WriteContext } from '../database/writes.js';
import { languagesOf } from '../schema/schema.js';
import { loadLanguages } from '../text/languages.js';
import type { Identity } from './access.js';
import { sourceOf } from './caller-view.js';
import type { Engine } from './engine.js';
import { admissionUnder, countOthers } from './quotas.js';
import type { Session } from './session.js';

export async function runWrite(
  engine: Engine,
  identity: Identity | undefined,
  session: Session,
  database: Database,
  request: Request,
  write: (context: WriteContext) => MaybePromise<Uint8Array>,
): Promise<Uint8Array> {
  // Setting the schema that is stored writes nothing, and programs do it at every start.
  if (!request.setSchema) database.checkWritable();
  // Only tabs send a write again.
  const writeId = identity ? undefined : request.writeId;
  const { part, partNumber, follows } = request.put ?? {};
  let changedBytes = request.put?.batch.length ?? 0;
  const apply = (): MaybePromise<Uint8Array> => {
    const receipt = writeId && database.index.receipts.find(writeId);
    if (!receipt && follows !== undefined && follows !== session.storedPart) {
      return ResponseParcel.encode({ isDeclined: true });
    }
    const context = contextOf(engine, identity, database, writeId);
    const { index } = database;
    const { liveBytes } = index.core.documents;
    return andThen(receipt ?? write(context), (response) => {
      session.storedPart = partNumber;
      changedBytes ||= liveBytes - index.core.documents.liveBytes;
      return response;
    });
  };
  const applied = database.inTurn(() =>
    andThen(request.setSchema && loadLanguages(languagesOf(request.setSchema.schemas)), () =>
      andThen(identity && countOthers(engine, database), () => andThen(database.repair(), apply)),
    ),
  );
  if (applied instanceof Promise && !part) session.noteWrite(applied);
  const response = await applied;
  await database.upkeep.afterWrite(changedBytes, part);
  return response;
}

function contextOf(
  engine: Engine,
  identity: Identity | undefined,
  database: Database,
  writeId: Request['writeId'],
): WriteContext {
  const now = Date.now();
  const source = sourceOf(database, identity, now);
  const before = source.index.schema;
  const notify: WriteContext['notify'] = (event) => {
    for (const observer of engine.observers) observer(event, [before, database.index.schema]);
  };
  return {
    database,
    source,
    now,
    writeId,
    notify: engine.observers.size > 0 ? notify : undefined,
    admissionInto: (index) => identity && admissionUnder(identity.quota, engine, database, index),
  };
}
