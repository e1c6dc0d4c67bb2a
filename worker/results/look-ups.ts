// The operations that read a database, other than searching.
import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import type { Operation } from '../../wire/messages/request.js';
import { FAILURES_FIELD, type Failure, FailuresParcel, type Response } from '../../wire/messages/response.js';
import { buildObject } from '../../wire/parcel/writer.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import { failure, notFound } from '../database/writes.js';
import { prepareQuery } from '../query/prepare.js';
import { Execution } from '../search/execute.js';
import { type Hit, isVisible, type Source } from '../search/source.js';
import type { Analyzer } from '../text/analyzer.js';
import { PageWriter } from './page-writer.js';
import { Presenter } from './presenter.js';

/** Without a source every document is absent, which is also how a hidden one looks. */
export function getDocuments(analyzer: Analyzer, source: Source | undefined, request: Operation<'get'>): Uint8Array {
  const { namespace = DEFAULT_NAMESPACE, ids, projections } = request;
  const hits: Hit[] = [];
  const failures: Failure[] = [];
  for (const [index, id] of ids.entries()) {
    const doc = source?.index.catalog.find(namespace, id) ?? NOT_FOUND;
    if (!source || doc === NOT_FOUND || !isVisible(source, doc)) failures.push(failure(index, notFound(namespace, id)));
    else hits.push({ source, doc, signal: 0, informational: undefined, children: undefined });
  }
  return buildObject((writer) => {
    const page = new PageWriter(writer, source ? [source] : []);
    page.writeHits(hits, new Presenter(new Execution(prepareQuery(analyzer, '', { projections })), hits));
    page.finish();
    FailuresParcel.write(writer, FAILURES_FIELD, failures);
  });
}

/** Another package gets the types that are shared with it, and learns nothing of who else has them. */
export function describeSchema(source: Source | undefined, revision: string | undefined): Response {
  if (!source) return { schema: { version: 0, schemas: [], visibility: {} } };
  const { definition } = source.index.schema;
  const { visibleTypes } = source;
  if (!visibleTypes) return { schema: { ...definition, revision } };
  return {
    schema: {
      version: definition.version,
      schemas: definition.schemas.filter((_, type) => visibleTypes[type]),
      visibility: {},
    },
  };
}
