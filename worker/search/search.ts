// Answers a search request over one or more databases: a step of paging, a count and facets, all from one pass.
import type { Operation } from '../../wire/messages/request.js';
import {
  COUNT_FIELD,
  FACET_SETS_FIELD,
  type FacetCounts,
  FacetSetsParcel,
  ResponseParcel,
} from '../../wire/messages/response.js';
import { buildObject, type ParcelWriter } from '../../wire/parcel/writer.js';
import { checkRange, type PreparedSearch } from '../query/prepare.js';
import { Execution } from './execute.js';
import { countFacets } from './facets.js';
import { Pager } from './pager.js';
import { type Source, sourcesFor } from './source.js';

type Request = Operation<'search'>;

export function answerSearch(request: Request, search: PreparedSearch, sources: Source[]): Uint8Array {
  const execution = new Execution(search);
  const { count, facets, together } = request;
  if (facets) return ResponseParcel.encode({ facets: facetsOf(facets, execution, sources) });
  if (count) return ResponseParcel.encode({ count: countOf(execution, sources) });
  return buildObject((writer) => {
    const pager = new Pager(writer, execution, sources, !request.findsTextInDocuments);
    if (request.fetch) pager.fetch(request.fetch);
    else if (request.rankAfter) pager.rankAfter(request.rankAfter);
    else if (together?.page !== false) pager.firstPage();
    if (together) writeTotals(writer, together, execution, sources);
  });
}

function writeTotals(
  writer: ParcelWriter,
  { count, facets }: NonNullable<Request['together']>,
  execution: Execution,
  sources: Source[],
): void {
  if (count) writer.writeFloat64(COUNT_FIELD, countOf(execution, sources));
  if (facets.length === 0) return;
  const sets = facets.map((question) => facetsOf(question, execution, sources));
  FacetSetsParcel.write(writer, FACET_SETS_FIELD, sets);
}

function countOf(execution: Execution, sources: Source[]): number {
  let count = 0;
  for (const source of sourcesFor(execution.search.spec, sources)) count += execution.on(source).selectAll().size;
  return count;
}

function facetsOf(
  { paths, limit }: NonNullable<Request['facets']>,
  execution: Execution,
  sources: Source[],
): FacetCounts {
  checkRange('limit', limit, 0, Infinity);
  const searched = sourcesFor(execution.search.spec, sources);
  return countFacets(new Map(searched.map((source) => [source, execution.on(source).selectAll()])), paths, limit);
}
