import { AppSearchError, quote } from '../../wire/errors.js';
import type { Operation } from '../../wire/messages/request.js';
import { type Failure, ResponseParcel } from '../../wire/messages/response.js';
import type { MaybePromise } from '../../wire/turns.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import { Batch, type Head } from '../documents/batch.js';
import { appendAndApply } from '../index/entries.js';
import type { SearchIndex } from '../index/search-index.js';
import { planChange, type SchemaChange } from '../schema/change.js';
import { validateSchema } from '../schema/validate.js';
import type { JournalRecord } from '../storage/records.js';
import { breathe } from './follower.js';
import { announce, receiptsOf, sift, type WriteContext } from './writes.js';

/** `migrated` are the batches that the caller's migrators made. They are committed with the schema, or not at all. */
export function setSchema(
  context: WriteContext,
  request: Operation<'setSchema'>,
  migrated: Uint8Array[],
): MaybePromise<Uint8Array> {
  const { database, source } = context;
  const { schemas, version = 1, visibility = {}, forceOverride, migration } = request;
  const wanted = { version, schemas, visibility };
  validateSchema(wanted);
  const change = planChange(source.index.schema, wanted);
  const { schema, deletedTypes, incompatibleTypes } = change;
  if (migration && (migration.revision !== database.revision || migration.batchCount !== migrated.length)) {
    throw new AppSearchError(
      'ABORTED',
      'The database changed while its documents were being migrated; nothing was migrated',
    );
  }
  if (!forceOverride) refuseLosses(change, migration?.types ?? []);
  const failures: Failure[] = [];
  const respond = (): Uint8Array =>
    ResponseParcel.encode({ schemaChange: { deletedTypes, incompatibleTypes }, failures });
  if (request.dryRun || change.isSame) return respond();

  const heads: Head[] = [];
  const finish = (): Uint8Array => {
    const { packageName, database: name } = source;
    if (change.changedTypes.length > 0)
      context.notify?.({ packageName, database: name, schemaTypes: change.changedTypes });
    announce(context, heads);
    return respond();
  };
  if (!change.needsRewrite && migrated.length === 0) {
    database.append({ schema: schema.definition, receipts: receiptsOf(context, respond()) });
    appendSpareCopy(context);
    return finish();
  }
  const addMigrated = async (target: SearchIndex): Promise<void> => {
    let first = 0;
    for (const bytes of migrated) {
      const given = new Batch(bytes);
      const batch = sift(given, schema, context.admissionInto(target), failures, first);
      first += given.heads.length;
      database.checkRoom(target, batch);
      const usage = usageOf(batch.heads, database.index);
      appendAndApply(target, { put: { batch: batch.bytes, sequence: target.nextSequence }, usage });
      if (context.notify) for (const head of batch.heads) heads.push(head);
      await breathe(target);
    }
    if (context.writeId) appendAndApply(target, { receipts: receiptsOf(context, respond()) });
  };
  return database.rewrite(schema, addMigrated).then(finish);
}

/** A migrated document keeps the usage of the one that it replaces, even if that one no longer fits the schema. */
function usageOf(heads: Head[], before: SearchIndex): JournalRecord['usage'] {
  return heads.flatMap(({ namespace, id }) => {
    const doc = before.catalog.find(namespace, id);
    const values = doc === NOT_FOUND ? undefined : before.core.documents.usageOf(doc);
    return values?.some(Boolean) ? [{ key: { namespace, id }, values }] : [];
  });
}

/** No document can be recovered without the schema, so it is stored twice if there is room. */
function appendSpareCopy({ database }: WriteContext): void {
  try {
    database.append({ schema: database.index.schema.definition });
  } catch (error) {
    // The change itself is stored.
    database.files.onFailure(error);
  }
}

function refuseLosses({ deletedTypes, incompatibleTypes, reasons }: SchemaChange, migratedTypes: string[]): void {
  const unhandled = (types: string[]): string[] => types.filter((type) => !migratedTypes.includes(type));
  const problems = [
    ...unhandled(deletedTypes).map((type) => `${quote(type)} is left out`),
    ...unhandled(incompatibleTypes).map(
      (type) => `in ${quote(type)}, ${reasons.get(type) ?? 'a type that it uses changes'}`,
    ),
  ];
  if (problems.length === 0) return;
  const advice = 'Raise the version and give migrators, or set forceOverride to drop the documents that no longer fit';
  throw new AppSearchError(
    'INVALID_SCHEMA',
    `The schema is incompatible with the stored one: ${problems.join('; ')}. ${advice}`,
  );
}
