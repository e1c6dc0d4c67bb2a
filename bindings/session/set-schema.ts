// Setting a schema. Migrators are the caller's functions, so documents come here, and their replacements wait in the
// engine until one last request commits them together with the schema.
import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { AppSearchError, describe, invalidArgument, messageOf, quote } from '../../wire/errors.js';
import type { Operation } from '../../wire/messages/request.js';
import type { Response } from '../../wire/messages/response.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { BatchEncoder, idOf } from '../documents/encode.js';
import type { GenericDocument } from '../documents/generic-document.js';
import type { DocumentInit } from '../documents/values.js';
import { checkOptions } from '../options.js';
import type { Send } from './channel.js';
import { PART_BYTES } from './put.js';
import type { MigrationFailure, Migrator, SetSchemaRequest, SetSchemaResponse } from './types.js';

/** A migration starts over when another session writes in the middle of it. */
const MIGRATION_ATTEMPTS = 4;
const STEPS = ['shouldMigrate', 'onUpgrade', 'onDowngrade'];

export type ReadDocuments = (schemaTypes: string[]) => AsyncIterable<{ document: GenericDocument }>;

export async function setSchema(
  request: SetSchemaRequest,
  send: Send,
  hold: () => void,
  readDocuments: ReadDocuments,
): Promise<SetSchemaResponse> {
  checkOptions(request, { schemas: 'any', version: 'any', forceOverride: 'any', visibility: 'any', migrators: 'any' });
  const { migrators = {}, ...change } = request;
  checkOptions(migrators, Object.fromEntries(Object.keys(migrators ?? {}).map((type) => [type, 'any'])));
  if (Object.keys(migrators).length === 0) return toResponse(await send({ setSchema: change }));
  hold();
  for (let attempt = 1; ; attempt++) {
    try {
      return await migrate(change, migrators, send, readDocuments);
    } catch (error) {
      if (attempt === MIGRATION_ATTEMPTS || (error as AppSearchError).code !== 'ABORTED') throw error;
    }
  }
}

async function migrate(
  change: Operation<'setSchema'>,
  migrators: Record<string, Migrator>,
  send: Send,
  readDocuments: ReadDocuments,
): Promise<SetSchemaResponse> {
  const { schema } = await send({ getSchema: {} });
  const { version: from = 0, schemas: stored = [], revision = '' } = schema ?? {};
  const to = change.version ?? 1;
  const active = Object.entries(migrators).filter(([type, migrator]) => {
    if (typeof migrator?.onUpgrade !== 'function' && typeof migrator?.onDowngrade !== 'function') {
      throw invalidArgument(`The migrator of ${quote(type)} needs an onUpgrade function`);
    }
    checkStepNames(type, migrator);
    if (from === to || !stored.some(({ schemaType }) => schemaType === type)) return false;
    return callMigrator(type, () => migrator.shouldMigrate?.(from, to) ?? true);
  });
  if (active.length === 0) return toResponse(await send({ setSchema: change }));

  const types = active.map(([type]) => type);
  const migration = { token: Math.random().toString(36).slice(2), batchCount: 0, revision, types };
  await send({ setSchema: { ...change, migration, dryRun: true } });
  const upload = new MigrationUpload(send, migration.token, change);
  for (const [type, migrator] of active) {
    const step = to > from ? 'onUpgrade' : 'onDowngrade';
    for await (const { document } of readDocuments([type])) {
      // A subtype with a migrator of its own is left to that one.
      if (document.schemaType !== type && types.includes(document.schemaType)) continue;
      const transform = migrator[step];
      if (!transform)
        throw invalidArgument(`The migrator of ${quote(type)} has no ${step} for version ${from} to ${to}`);
      await upload.add(callMigrator(type, () => transform.call(migrator, from, to, document)));
    }
  }
  await upload.flush();
  const response = await send({
    setSchema: { ...change, migration: { ...migration, batchCount: upload.batchCount } },
  });
  for (const { index, code, message } of response.failures ?? []) {
    upload.failures.push({ ...upload.staged[index], error: new AppSearchError(code, message) });
  }
  return toResponse(response, types, upload.failures);
}

/** A misspelt `shouldMigrate` would migrate what it should not. An instance of a class may have members of its own. */
function checkStepNames(type: string, migrator: Migrator): void {
  if (Object.getPrototypeOf(migrator) !== Object.prototype) return;
  const stray = Object.entries(migrator).find(([key, value]) => typeof value === 'function' && !STEPS.includes(key));
  if (!stray) return;
  throw invalidArgument(
    `${quote(stray[0])} is not a known option of the migrator of ${quote(type)}; those are ${STEPS.join(', ')}`,
  );
}

function callMigrator<T>(type: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw new AppSearchError('UNKNOWN_ERROR', `The migrator of ${quote(type)} threw: ${messageOf(cause)}`, { cause });
  }
}

/** Sends migrated documents to the engine in batches. */
class MigrationUpload {
  readonly staged: Omit<MigrationFailure, 'error'>[] = [];
  readonly failures: MigrationFailure[] = [];
  batchCount = 0;
  private readonly send: Send;
  private readonly token: string;
  private readonly newTypes: Set<string>;
  private readonly writer = new ParcelWriter();
  private encoder = new BatchEncoder(this.writer);

  constructor(send: Send, token: string, change: Operation<'setSchema'>) {
    this.send = send;
    this.token = token;
    this.newTypes = new Set(change.schemas.map(({ schemaType }) => schemaType));
  }

  async add(document: GenericDocument | DocumentInit): Promise<void> {
    if (!this.newTypes.has(document?.schemaType)) {
      const what = document?.schemaType ? `a document of type ${describe(document.schemaType)}` : describe(document);
      throw new AppSearchError('INVALID_SCHEMA', `A migrator returned ${what}, which the new schema does not define`);
    }
    const { schemaType, namespace = DEFAULT_NAMESPACE } = document;
    const identity = { namespace, documentId: idOf(document), schemaType };
    const error = this.encoder.add(document);
    if (error) this.failures.push({ ...identity, error });
    else this.staged.push(identity);
    if (this.encoder.byteLength >= PART_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.encoder.ids.length === 0) return;
    await this.send({ stage: { token: this.token, batch: this.encoder.finish() } });
    this.batchCount++;
    this.encoder = new BatchEncoder(this.writer);
  }
}

function toResponse(
  { schemaChange }: Response,
  migratedTypes: string[] = [],
  migrationFailures: MigrationFailure[] = [],
): SetSchemaResponse {
  return {
    deletedTypes: new Set(schemaChange?.deletedTypes),
    incompatibleTypes: new Set(schemaChange?.incompatibleTypes),
    migratedTypes: new Set(migratedTypes),
    migrationFailures,
  };
}
