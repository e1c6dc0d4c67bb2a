// Setting a schema. Migrators are the caller's functions, so documents come here, and their replacements wait in the
// engine until one last request commits them together with the schema.
import { AppSearchError, invalidArgument, messageOf, quote } from '../../wire/errors.js';
import type { Operation } from '../../wire/messages/request.js';
import type { Response } from '../../wire/messages/response.js';
import { type AppSearchSchema, reachable } from '../../wire/messages/schema.js';
import { randomInteger } from '../../wire/random.js';
import { checkOptions, copyArgument } from '../options.js';
import type { Channel, Send } from './channel.js';
import { MigrationUpload } from './migration-upload.js';
import { PagedResults } from './search-results.js';
import type { MigrationFailure, Migrator, SetSchemaRequest, SetSchemaResponse } from './types.js';

/** A migration starts over when another session writes in the middle of it. */
const MIGRATION_ATTEMPTS = 4;
const STEPS = ['shouldMigrate', 'onUpgrade', 'onDowngrade'];
/** Small enough that a page of large documents stays within a host's limit. */
const PAGE_SIZE = 100;

type Change = Operation<'setSchema'>;

export async function setSchema(request: SetSchemaRequest, channel: Channel): Promise<SetSchemaResponse> {
  checkOptions(request, { schemas: 'any', version: 'any', forceOverride: 'any', visibility: 'any', migrators: 'any' });
  const { migrators = {}, ...rest } = request;
  checkOptions(migrators, Object.fromEntries(Object.keys(migrators ?? {}).map((type) => [type, 'any'])));
  const given = Object.entries(migrators);
  if (given.length === 0) return toResponse(await channel.write({ setSchema: rest }));
  for (const [type, migrator] of given) checkMigrator(type, migrator);
  const change = copyArgument(rest);
  return channel.writeInSteps(async (send, hold) => {
    hold();
    for (let attempt = 1; ; attempt++) {
      try {
        return await migrate(change, given, send, channel);
      } catch (error) {
        if (attempt === MIGRATION_ATTEMPTS || (error as AppSearchError).code !== 'ABORTED') throw error;
      }
    }
  });
}

async function migrate(
  change: Change,
  migrators: [string, Migrator][],
  send: Send,
  channel: Channel,
): Promise<SetSchemaResponse> {
  const { schema } = await send({ getSchema: {} });
  const { version: from = 0, schemas: stored = [], revision = '' } = schema ?? {};
  const to = change.version ?? 1;
  const active = migrators.filter(([type, migrator]) => {
    if (from === to || !stored.some(({ schemaType }) => schemaType === type)) return false;
    return callMigrator(type, () => migrator.shouldMigrate?.(from, to) ?? true);
  });
  if (active.length === 0) return toResponse(await send({ setSchema: change }));

  const types = active.map(([type]) => type);
  const migration = { token: `${randomInteger()}`, batchCount: 0, revision, types };
  const check = (): Promise<unknown> => send({ setSchema: { ...change, migration, dryRun: true } });
  await check();
  const upload = new MigrationUpload(send, migration.token, change);
  const nearest = nearestAmong(types, stored);
  const step = to > from ? 'onUpgrade' : 'onDowngrade';
  for (const [type, migrator] of active) {
    const results = documentsOf(type, channel);
    let page = await results.getNextPage();
    // Another session may just have migrated these. Later pages hold nothing that is newer than the first.
    await check();
    for (; page.length > 0; page = await results.getNextPage()) {
      for (const { document } of page.filter(({ document }) => nearest.get(document.schemaType) === type)) {
        const transform = migrator[step];
        if (!transform)
          throw invalidArgument(`The migrator of ${quote(type)} has no ${step} for version ${from} to ${to}`);
        await upload.add(callMigrator(type, () => transform.call(migrator, from, to, document)));
      }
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

/** Those of its subtypes too, in the order in which they were put. */
function documentsOf(type: string, channel: Channel): PagedResults {
  return new PagedResults(
    // A migration that has begun goes on to its end, even if the session is being closed.
    (request) => channel.dispatch(request),
    {
      query: '',
      spec: { filterSchemas: [type], rankingStrategy: 'none', order: 'ascending', resultCountPerPage: PAGE_SIZE },
    },
  );
}

/** For each type: itself or its nearest ancestor among `candidates`. An ancestor of another of them is never nearest. */
function nearestAmong(candidates: string[], schemas: AppSearchSchema[]): Map<string, string | undefined> {
  const parents = new Map(schemas.map(({ schemaType, parentTypes }) => [schemaType, parentTypes]));
  const ancestorsOf = (type: string): Set<string> => reachable(type, (name) => parents.get(name) ?? []);
  const above = new Map(candidates.map((type) => [type, ancestorsOf(type)]));
  return new Map(
    schemas.map(({ schemaType }) => {
      const found = [schemaType, ...ancestorsOf(schemaType)].filter((type) => above.has(type));
      return [schemaType, found.find((type) => !found.some((other) => above.get(other)?.has(type)))];
    }),
  );
}

function checkMigrator(type: string, migrator: Migrator): void {
  if (typeof migrator?.onUpgrade !== 'function' && typeof migrator?.onDowngrade !== 'function') {
    throw invalidArgument(`The migrator of ${quote(type)} needs an onUpgrade function`);
  }
  // A misspelt `shouldMigrate` would migrate what it should not. An instance of a class may have members of its own.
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
