import { AppSearchError, quote } from '../../wire/errors.js';
import type { Operation } from '../../wire/messages/request.js';
import { type Failure, ResponseParcel } from '../../wire/messages/response.js';
import { Batch, type Head } from '../documents/batch.js';
import { MergeRatio, mergeSegments } from '../index/merging.js';
import { pause } from '../pacer.js';
import { planChange, type SchemaChange } from '../schema/change.js';
import { validateSchema } from '../schema/validate.js';
import { appendAndApply } from './rewrite.js';
import { type Admission, announce, receiptsOf, sift, type WriteContext } from './writes.js';

/** `migrated` are the batches that the caller's migrators made. They are committed with the schema, or not at all. */
export async function setSchema(
  context: WriteContext,
  request: Operation<'setSchema'>,
  migrated: Uint8Array[],
  admissionFor: (index: WriteContext['source']['index']) => Admission | undefined,
): Promise<Uint8Array> {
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
  if (change.needsRewrite || migrated.length > 0) {
    await database.rewrite(schema, async (index) => {
      let first = 0;
      for (const bytes of migrated) {
        const given = new Batch(bytes);
        const batch = sift(given, schema, admissionFor(index), failures, first);
        first += given.heads.length;
        appendAndApply(index, { put: { batch: batch.bytes, sequence: index.nextSequence } });
        if (context.notify) for (const head of batch.heads) heads.push(head);
        await mergeSegments(index.core, MergeRatio.InBulk).then(pause);
      }
      if (context.writeId) appendAndApply(index, { receipts: receiptsOf(context, respond()) });
    });
  } else {
    database.append({ schema: schema.definition, receipts: receiptsOf(context, respond()) });
    appendSpareCopy(context);
  }
  if (change.changedTypes.length > 0) {
    context.notify?.({ packageName: source.packageName, database: source.database, schemaTypes: change.changedTypes });
  }
  announce(context, heads);
  return respond();
}

/** No document can be recovered without the schema, so it is stored twice if there is room. */
function appendSpareCopy({ database }: WriteContext): void {
  try {
    database.append({ schema: database.index.schema.definition });
  } catch {
    // The change itself is stored.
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
