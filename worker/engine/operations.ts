// What each request does, once its session and its database are known.
import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { AppSearchError, invalidArgument } from '../../wire/errors.js';
import type { Operation, Request } from '../../wire/messages/request.js';
import { ResponseParcel } from '../../wire/messages/response.js';
import type { MaybePromise } from '../../wire/turns.js';
import type { Database } from '../database/database.js';
import { setSchema } from '../database/set-schema.js';
import * as writes from '../database/writes.js';
import { prepareQuery, prepareText } from '../query/prepare.js';
import { describeSchema, getDocuments } from '../results/look-ups.js';
import { answerSearch } from '../search/search.js';
import { withLocales } from '../search/sort-locales.js';
import type { Source } from '../search/source.js';
import { suggest } from '../search/suggest.js';
import type { Identity } from './access.js';
import { CallerView } from './caller-view.js';
import type { Engine } from './engine.js';
import type { Session } from './session.js';
import { runWrite } from './writing.js';

export type Answer = MaybePromise<Uint8Array>;

export const done = (): Uint8Array => ResponseParcel.encode({});

export class Operations {
  private readonly engine: Engine;
  /** Undefined for a local caller. */
  private readonly identity: Identity | undefined;
  private readonly view: CallerView;

  constructor(engine: Engine, identity: Identity | undefined) {
    this.engine = engine;
    this.identity = identity;
    this.view = new CallerView(identity);
  }

  /** On the session's own database. */
  own(session: Session, database: Database, request: Request): Answer {
    const write = this.writeOf(session, request);
    if (write) return runWrite(this.engine, this.identity, session, database, request, write);
    if (request.stage) {
      session.migration.add(request.stage.token, request.stage.batch);
      return done();
    }
    if (request.flush) return database.flush(false).then(done);
    if (request.compact) return database.compact().then(done);
    if (request.exportSnapshot)
      return database.exportSnapshot().then((snapshot) => ResponseParcel.encode({ snapshot }));
    if (session.writing) return session.writing.then(() => this.read(database, request));
    return this.read(database, request);
  }

  /** Across the databases that `caller` may see. */
  async global(session: Session, caller: string, request: Request): Promise<Uint8Array> {
    const { engine, identity, view } = this;
    const { search, get, owner, database: name, reportSystemUsage: report } = request;
    if (report && !identity?.isSystem) {
      throw new AppSearchError('SECURITY_ERROR', "Only a platform host's system keys may report system usage");
    }
    await engine.whenListed();
    // Only a host knows who its callers are, so only through one is anything shared.
    const reachable = engine.slots(identity ? undefined : caller);
    const slots = search ? reachable : reachable.filter((slot) => slot.packageName === owner && slot.name === name);
    const databases = await view.openAll(session, slots);
    if (report) {
      if (databases.length === 0) throw writes.notFound(report.namespace ?? DEFAULT_NAMESPACE, report.documentId);
      return runWrite(engine, identity, session, databases[0], request, (context) =>
        writes.reportUsage(context, report, true),
      );
    }
    await session.writing;
    if (search) return view.read(databases, (sources) => this.search(search, sources));
    if (get) return view.read(databases, ([source]) => getDocuments(engine.analyzer, source, get), false);
    if (!request.getSchema) throw unsupported();
    return view.read(databases, ([source]) => ResponseParcel.encode(describeSchema(source, undefined)), false);
  }

  /** A database that has ever held a document has no use for a snapshot. */
  async restore(database: Database, snapshot: Uint8Array): Promise<void> {
    await database.inTurn(async () => {
      if (database.index.nextSequence > 0) return;
      await database.importSnapshot(snapshot);
      const { packageName, name, index } = database;
      const event = { packageName, database: name, schemaTypes: index.schema.types.map((type) => type.name) };
      for (const observer of this.engine.observers) observer(event, [index.schema]);
    });
  }

  private writeOf(session: Session, request: Request): ((context: writes.WriteContext) => Answer) | undefined {
    const { put, remove, removeByQuery, reportUsage, setSchema: change } = request;
    if (put) return (context) => writes.put(context, put);
    if (remove) return (context) => writes.remove(context, remove);
    if (reportUsage) return (context) => writes.reportUsage(context, reportUsage, false);
    if (removeByQuery) {
      const prepared = prepareQuery(this.engine.analyzer, removeByQuery.query, removeByQuery.spec);
      return (context) => writes.removeMatches(context, prepared);
    }
    if (!change) return undefined;
    const migrated = change.dryRun ? [] : session.migration.take(change.migration?.token);
    return (context) => setSchema(context, change, migrated);
  }

  private read(database: Database, request: Request): Answer {
    const { search, get, suggest: suggestion } = request;
    const { view } = this;
    if (search) return view.read([database], (sources) => this.search(search, sources));
    if (get) return view.read([database], ([source]) => getDocuments(this.engine.analyzer, source, get), false);
    if (!suggestion) return view.read([database], ([source]) => describe(database, source, request), false);
    const { query, spec } = suggestion;
    return view.read([database], ([source]) => ResponseParcel.encode({ strings: suggest(source, query, spec) }));
  }

  private search(request: Operation<'search'>, sources: Source[]): Uint8Array {
    const { analyzer } = this.engine;
    const { query = '', spec, text, textSpec } = request;
    const search = text === undefined ? prepareQuery(analyzer, query, spec) : prepareText(analyzer, text, textSpec);
    return answerSearch(request, withLocales(search, sources), sources);
  }
}

function describe(database: Database, source: Source, request: Request): Uint8Array {
  if (request.getSchema) return ResponseParcel.encode(describeSchema(source, database.revision));
  const strings = source.index.catalog.liveNamespaces();
  if (request.getNamespaces) return ResponseParcel.encode({ strings });
  if (!request.getStorageInfo) throw unsupported();
  const aliveDocumentsCount = source.index.core.documents.liveCount;
  return ResponseParcel.encode({
    storageInfo: { sizeBytes: database.sizeBytes, aliveDocumentsCount, aliveNamespacesCount: strings.length },
  });
}

function unsupported(): AppSearchError {
  return invalidArgument('The engine does not know this request; it may be from an older release than the caller');
}
