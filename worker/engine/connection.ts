// The engine's one door: a request parcel in, a response parcel out, and change events on the side.
import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { AppSearchError, invalidArgument } from '../../wire/errors.js';
import { type Operation, type Request, RequestParcel } from '../../wire/messages/request.js';
import { EventParcel, errorResponse, type RecoveryInfo, ResponseParcel } from '../../wire/messages/response.js';
import { Database, type WriteKind } from '../database/database.js';
import { setSchema } from '../database/set-schema.js';
import * as writes from '../database/writes.js';
import type { SearchIndex } from '../index/search-index.js';
import { checkRange, prepareQuery, prepareText } from '../query/prepare.js';
import { describeSchema, getDocuments } from '../results/look-ups.js';
import { answerSearch } from '../search/search.js';
import type { Source } from '../search/source.js';
import { suggest } from '../search/suggest.js';
import { admissionUnder, eventSeenBy, type Identity } from './access.js';
import { CallerView } from './caller-view.js';
import type { Engine, Observer } from './engine.js';
import { StagedMigrations } from './staged-migrations.js';

type Answer = Uint8Array | Promise<Uint8Array>;

const done = (): Uint8Array => ResponseParcel.encode({});

export class Connection {
  private readonly engine: Engine;
  /** Undefined for a local caller. */
  private readonly identity: Identity | undefined;
  private readonly observer: Observer;
  private readonly view: CallerView;
  private readonly staging: StagedMigrations;
  /** A global call waits in no database's queue, so closing has to wait for it here. */
  private readonly globalCalls = new Set<Promise<unknown>>();

  constructor(engine: Engine, sendEvent: (parcel: Uint8Array) => void, identity?: Identity) {
    this.engine = engine;
    this.identity = identity;
    this.view = new CallerView(identity);
    this.staging = new StagedMigrations(identity);
    this.observer = (event, schemas) => {
      const seen = eventSeenBy(identity, event, schemas);
      if (seen) sendEvent(EventParcel.encode(seen));
    };
  }

  /** Never throws or rejects. A read that need not wait is answered at once. */
  call(parcel: Uint8Array): Answer {
    try {
      return this.answer(RequestParcel.decode(parcel));
    } catch (error) {
      return errorResponse(error);
    }
  }

  /** Like `call`, for a host that has decoded the request. */
  answer(request: Request): Answer {
    try {
      const answer = this.route(request);
      return answer instanceof Promise ? answer.catch(errorResponse) : answer;
    } catch (error) {
      return errorResponse(error);
    }
  }

  close(): void {
    this.engine.observers.delete(this.observer);
    this.staging.clear();
  }

  private route(request: Request): Answer {
    if (request.observe !== undefined) {
      if (request.observe) this.engine.observers.add(this.observer);
      else this.engine.observers.delete(this.observer);
      return done();
    }
    const caller = this.identity?.packageName ?? request.packageName ?? '';
    const { database: name, owner, open } = request;
    if (name === undefined || owner !== undefined) return this.trackGlobal(request, caller);
    if (open && this.identity && (open.recover || open.snapshot || open.maxMemoryBytes)) {
      throw new AppSearchError('SECURITY_ERROR', 'Only a local session can restore, recover or limit a database');
    }
    if (open?.recover) {
      const recovering = this.engine.recover(caller, name);
      return recovering.then(async (recovery) => this.open(await this.engine.database(caller, name), open, recovery));
    }
    const database = this.engine.database(caller, name, this.identity?.quota.maxDatabases);
    return database instanceof Database
      ? this.own(database, request)
      : database.then((opened) => this.own(opened, request));
  }

  private own(database: Database, request: Request): Answer {
    const {
      search,
      get,
      put,
      remove,
      removeByQuery,
      reportUsage,
      setSchema: change,
      suggest: suggestion,
      stage,
    } = request;
    const { analyzer } = this.engine;
    if (search) return this.view.read([database], (sources) => this.search(search, sources));
    if (get) return this.view.read([database], ([source]) => getDocuments(analyzer, source, get), false);
    if (put) return this.write(database, request, put.part ?? 'ordinary', (context) => writes.put(context, put));
    if (remove) return this.write(database, request, 'ordinary', (context) => writes.remove(context, remove));
    if (reportUsage)
      return this.write(database, request, 'ordinary', (context) => writes.reportUsage(context, reportUsage, false));
    if (removeByQuery) {
      const prepared = prepareQuery(analyzer, removeByQuery.query, removeByQuery.spec);
      return this.write(database, request, 'ordinary', (context) => writes.removeMatches(context, prepared));
    }
    if (change) {
      const migrated = this.staging.take(change.migration?.token);
      const admissionFor = (index: SearchIndex): writes.Admission | undefined => this.admission(database, index);
      return this.write(database, request, 'ordinary', (context) => setSchema(context, change, migrated, admissionFor));
    }
    if (stage) {
      this.staging.add(database, stage.token, stage.batch);
      return done();
    }
    if (suggestion) {
      return this.view.read([database], ([source]) =>
        ResponseParcel.encode({ strings: suggest(source, suggestion.query, suggestion.spec) }),
      );
    }
    return this.manage(database, request);
  }

  private manage(database: Database, request: Request): Answer {
    if (request.open) return this.open(database, request.open);
    if (request.flush || request.close)
      return database.write('upkeep', () => database.flush(Boolean(request.close))).then(done);
    if (request.compact) return database.write('upkeep', () => database.rewrite()).then(done);
    if (request.exportSnapshot) {
      return database
        .write('upkeep', () => database.exportSnapshot())
        .then((snapshot) => ResponseParcel.encode({ snapshot }));
    }
    const describe = ([source]: Source[]): Uint8Array => {
      if (request.getSchema) return ResponseParcel.encode(describeSchema(source, database.revision));
      const strings = source.index.catalog.liveNamespaces();
      if (request.getNamespaces) return ResponseParcel.encode({ strings });
      if (!request.getStorageInfo) throw unsupported();
      const aliveDocumentsCount = source.index.core.exports.liveCount();
      return ResponseParcel.encode({
        storageInfo: { sizeBytes: database.sizeBytes, aliveDocumentsCount, aliveNamespacesCount: strings.length },
      });
    };
    return this.view.read([database], describe, false);
  }

  /** A database that has ever held a document has no use for a snapshot. */
  private async open(
    database: Database,
    { snapshot, maxMemoryBytes }: Operation<'open'>,
    recovery?: RecoveryInfo,
  ): Promise<Uint8Array> {
    checkRange('maxMemoryBytes', maxMemoryBytes, 0, Infinity);
    database.memoryLimit = Math.min(database.memoryLimit, maxMemoryBytes ?? Infinity);
    if (snapshot) {
      await database.write('ordinary', async () => {
        if (database.index.nextSequence > 0) return;
        await database.importSnapshot(snapshot);
        const { packageName, name, index } = database;
        const event = { packageName, database: name, schemaTypes: index.schema.types.map((type) => type.name) };
        for (const observer of this.engine.observers) observer(event, [index.schema]);
      });
    }
    return ResponseParcel.encode({ recovery, count: database.index.nextSequence });
  }

  private trackGlobal(request: Request, caller: string): Answer {
    if (request.open) return done();
    if (request.close) return Promise.allSettled(this.globalCalls).then(done);
    const answer: Promise<Uint8Array> = this.global(request, caller).finally(() => this.globalCalls.delete(answer));
    this.globalCalls.add(answer);
    return answer;
  }

  private async global(request: Request, caller: string): Promise<Uint8Array> {
    const { search, get, owner, database: name, reportSystemUsage } = request;
    if (reportSystemUsage && !this.identity?.isSystem) {
      throw new AppSearchError('SECURITY_ERROR', "Only a platform host's system keys may report system usage");
    }
    await this.engine.whenListed();
    // Only a host knows who its callers are, so only through one is anything shared.
    const reachable = this.engine.addresses(this.identity ? undefined : caller);
    const addresses = search ? reachable : reachable.filter((at) => at[0] === owner && at[1] === name);
    const databases = await this.view.openAll(this.engine, addresses);
    if (search) return this.view.read(databases, (sources) => this.search(search, sources));
    if (get) return this.view.read(databases, ([source]) => getDocuments(this.engine.analyzer, source, get), false);
    if (request.getSchema)
      return this.view.read(databases, ([source]) => ResponseParcel.encode(describeSchema(source, undefined)), false);
    if (!reportSystemUsage) throw unsupported();
    if (databases.length === 0)
      throw writes.notFound(reportSystemUsage.namespace ?? DEFAULT_NAMESPACE, reportSystemUsage.documentId);
    return this.write(databases[0], request, 'ordinary', (context) =>
      writes.reportUsage(context, reportSystemUsage, true),
    );
  }

  private search(request: Operation<'search'>, sources: Source[]): Uint8Array {
    const { analyzer } = this.engine;
    const { query = '', spec, text, textSpec } = request;
    return answerSearch(
      request,
      text === undefined ? prepareQuery(analyzer, query, spec) : prepareText(analyzer, text, textSpec),
      sources,
    );
  }

  private write(
    database: Database,
    { writeId }: Request,
    kind: WriteKind,
    run: (context: writes.WriteContext) => Answer,
  ): Answer {
    return database.write(kind, async () => {
      if (this.identity) await this.countDocuments(database);
      if (database.needsRepair) await database.rewrite();
      const receipt = writeId && !this.identity ? database.index.receipts.find(writeId) : undefined;
      if (receipt) return receipt;
      const now = Date.now();
      const source = this.view.sourceOf(database, now);
      const before = source.index.schema;
      const { observers } = this.engine;
      const notify: writes.WriteContext['notify'] = (event) => {
        for (const observer of observers) observer(event, [before, database.index.schema]);
      };
      return run({
        database,
        source,
        now,
        writeId: this.identity ? undefined : writeId,
        notify: observers.size > 0 ? notify : undefined,
        admit: this.admission(database, source.index),
      });
    });
  }

  /** Opens the package's other databases, so that `admission` can count their documents without waiting. */
  private async countDocuments({ packageName }: Database): Promise<void> {
    await this.engine.whenListed();
    await Promise.allSettled(this.engine.addresses(packageName).map((address) => this.engine.database(...address)));
  }

  private admission(database: Database, index: SearchIndex): writes.Admission | undefined {
    if (!this.identity) return undefined;
    const now = Date.now();
    let elsewhere = 0;
    for (const other of this.engine.openDatabases(database.packageName)) {
      if (other !== database && !other.isBroken) elsewhere += other.begin(now).core.exports.liveCount();
    }
    return admissionUnder(this.identity.quota, index, elsewhere);
  }
}

function unsupported(): AppSearchError {
  return invalidArgument('The engine does not know this request; it may be from an older release than the caller');
}
