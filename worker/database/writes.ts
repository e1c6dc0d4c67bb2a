// The operations that change a database. Each runs in its turn, decides its outcome, and then appends one record.
import { BatchField, BatchWriter, DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { AppSearchError, invalidArgument, quote } from '../../wire/errors.js';
import type { Operation, Request } from '../../wire/messages/request.js';
import { type ChangeEvent, type Failure, type Response, ResponseParcel } from '../../wire/messages/response.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { andThen, type MaybePromise } from '../../wire/turns.js';
import { NOT_FOUND, UsageValue } from '../core/abi.generated.js';
import { Batch, type Head } from '../documents/batch.js';
import { findProblem } from '../documents/check.js';
import { copyDocument } from '../documents/copy.js';
import type { SearchIndex } from '../index/search-index.js';
import type { PreparedSearch } from '../query/prepare.js';
import type { Schema } from '../schema/schema.js';
import { SourceSearch } from '../search/execute.js';
import { childrenOfAny } from '../search/join.js';
import { isVisible, type Source, sourcesFor } from '../search/source.js';
import type { JournalRecord, Receipt } from '../storage/records.js';
import type { Database } from './database.js';

/** Why a document that fits the schema is refused all the same. */
export type Admission = (head: Head) => AppSearchError | undefined;

export interface WriteContext {
  database: Database;
  source: Source;
  now: number;
  writeId: Request['writeId'];
  /** Undefined while nobody is listening. */
  notify: ((event: ChangeEvent) => void) | undefined;
  /** For one batch. Undefined if there are no quotas. */
  admissionInto(index: SearchIndex): Admission | undefined;
}

interface Changed {
  namespace: string;
  schemaType: string;
  id: string;
}

export function receiptsOf({ writeId }: WriteContext, response: Uint8Array): Receipt[] | undefined {
  return writeId && [{ id: writeId, response }];
}

function commit(context: WriteContext, record: JournalRecord, outcome: Response, batch?: Batch): Uint8Array {
  const response = ResponseParcel.encode(outcome);
  record.time = context.now;
  record.receipts = receiptsOf(context, response);
  context.database.append(record, batch);
  return response;
}

export function notFound(namespace: string, id: string): AppSearchError {
  return new AppSearchError('NOT_FOUND', `There is no document ${quote(id)} in the namespace ${quote(namespace)}`);
}

export function failure(index: number, { code, message }: AppSearchError): Failure {
  return { index, code, message };
}

/** Returns the batch without the documents that are refused, which are added to `failures` counting from `first`. */
export function sift(
  batch: Batch,
  schema: Schema,
  admit: Admission | undefined,
  failures: Failure[],
  first = 0,
): Batch {
  const accepted = batch.heads.filter((head, index) => {
    const problem = findProblem(head, batch.legend, schema) ?? admit?.(head);
    if (problem) failures.push(failure(first + index, problem));
    return !problem;
  });
  if (accepted.length === batch.count) return batch;
  const copy = new BatchWriter(new ParcelWriter(), batch.creationTime);
  for (const head of accepted) copyDocument(BatchField.Document, head, batch.legend, copy, batch.creationTime);
  return new Batch(copy.finish());
}

export function put(context: WriteContext, { batch: bytes }: Operation<'put'>): MaybePromise<Uint8Array> {
  const { database } = context;
  const failures: Failure[] = [];
  const given = new Batch(bytes);
  const admit = context.admissionInto(database.index);
  const batch =
    !admit && database.index.plainlyFits(given) ? given : sift(given, database.index.schema, admit, failures);
  if (batch.count === 0) return ResponseParcel.encode({ failures });
  return andThen(database.makeRoom(batch), () => {
    const { index } = database;
    const changed = context.notify ? batch.heads.flatMap((head) => changesOfPut(index, head)) : [];
    const response = commit(
      context,
      { put: { batch: batch.bytes, sequence: index.nextSequence } },
      { failures },
      batch,
    );
    announce(context, changed);
    return response;
  });
}

/** Replacing a document of another type changes that type's documents too. */
function changesOfPut(index: SearchIndex, { namespace, schemaType, id }: Head): Changed[] {
  const replaced = index.catalog.find(namespace, id);
  return [{ namespace, schemaType, id }, ...(replaced === NOT_FOUND ? [] : [changeOf(index, replaced)])];
}

function changeOf({ catalog, core, schema }: SearchIndex, doc: number): Changed {
  return { ...catalog.key(doc), schemaType: schema.types[core.documents.typeOf(doc)].name };
}

export function announce({ notify, source: { packageName, database } }: WriteContext, changes: Changed[]): void {
  const groups = new Map<string, { namespace: string; schemaType: string; ids: Set<string> }>();
  for (const { namespace, schemaType, id } of changes) {
    const key = `${namespace.length} ${namespace}${schemaType}`;
    const group = groups.get(key) ?? { namespace, schemaType, ids: new Set() };
    groups.set(key, group);
    group.ids.add(id);
  }
  for (const group of groups.values()) notify?.({ packageName, database, ...group, ids: [...group.ids] });
}

export function remove(context: WriteContext, { namespace = DEFAULT_NAMESPACE, ids }: Operation<'remove'>): Uint8Array {
  const docs = new Set<number>();
  const failures: Failure[] = [];
  for (const [index, id] of ids.entries()) {
    const doc = context.source.index.catalog.find(namespace, id);
    if (doc === NOT_FOUND) failures.push(failure(index, notFound(namespace, id)));
    else docs.add(doc);
  }
  return removeDocuments(context, docs, { failures });
}

export function removeMatches(context: WriteContext, search: PreparedSearch): Uint8Array {
  if (search.join) throw invalidArgument('removeByQuery cannot take a joinSpec');
  context.source.index.core.writer.seal();
  const docs = sourcesFor(search.spec, [context.source]).flatMap((source) =>
    new SourceSearch(search, source).selectAll().liveDocuments(),
  );
  return removeDocuments(context, new Set(docs), {});
}

function removeDocuments(context: WriteContext, docs: Set<number>, outcome: Response): Uint8Array {
  if (docs.size === 0) return ResponseParcel.encode(outcome);
  addDependents(context.source, docs);
  const changed = [...docs].map((doc) => changeOf(context.source.index, doc));
  const response = commit(context, { remove: changed.map(({ namespace, id }) => ({ namespace, id })) }, outcome);
  if (context.notify) announce(context, changed);
  return response;
}

/** Adds the children that go when their parents do, and theirs. */
function addDependents(source: Source, docs: Set<number>): void {
  const { index } = source;
  const columns = index.schema.types.flatMap((type) =>
    [...type.joinable]
      .filter(([, config]) => config.type === 'string' && config.deletePropagation)
      .map(([path]) => index.column(type, path, 'values') as number),
  );
  for (let parents = columns.length > 0 ? [...docs] : []; parents.length > 0; ) {
    index.core.beginRequest();
    const children = childrenOfAny(
      parents.map((doc) => ({ source, doc })),
      source,
      columns,
    );
    parents = children.liveDocuments().filter((doc) => !docs.has(doc));
    for (const doc of parents) docs.add(doc);
  }
}

export function reportUsage(context: WriteContext, report: Operation<'reportUsage'>, isSystem: boolean): Uint8Array {
  const { namespace = DEFAULT_NAMESPACE, documentId: id, usageTimestampMillis: time = context.now } = report;
  if (!(time >= 0 && time < Infinity))
    throw invalidArgument(`usageTimestampMillis must be finite and 0 or more, not ${time}`);
  const { index } = context.source;
  const doc = index.catalog.find(namespace, id);
  if (doc === NOT_FOUND || !isVisible(context.source, doc)) throw notFound(namespace, id);
  const values = index.core.documents.usageOf(doc);
  const lastUsed = isSystem ? UsageValue.SystemLastUsed : UsageValue.LastUsed;
  values[isSystem ? UsageValue.SystemCount : UsageValue.Count]++;
  values[lastUsed] = Math.max(values[lastUsed], time);
  return commit(context, { usage: [{ key: { namespace, id }, values }] }, {});
}
