// Answers a search request over one or more databases: a count, facets, or a step of paging.
import type { Operation } from '../../wire/messages/request.js';
import { ResponseParcel } from '../../wire/messages/response.js';
import { buildObject } from '../../wire/parcel/writer.js';
import { DEFAULT_PAGE_SIZE, type SearchSpec } from '../../wire/specs.js';
import { checkRange, type PreparedSearch } from '../query/prepare.js';
import { PageWriter } from '../results/page-writer.js';
import { Presenter } from '../results/presenter.js';
import { findSource, fromRows, toRows } from '../results/rows.js';
import { ALL, Execution } from './execute.js';
import { countFacets } from './facets.js';
import { Join } from './join.js';
import { mergeHits } from './sorting.js';
import { type Hit, type Source, sourcesFor } from './source.js';

type Continuation = NonNullable<Operation<'search'>['fetch']>;

export function answerSearch(request: Operation<'search'>, search: PreparedSearch, sources: Source[]): Uint8Array {
  const execution = new Execution(search);
  if (request.fetch) return fetchPage(request.fetch, execution, sources);
  if (request.rankAfter) return rankRest(request.rankAfter, execution, sources);
  if (!request.count && !request.facets) return firstPage(execution, sources);
  const matches = new Map(sourcesFor(search.spec, sources).map((source) => [source, execution.on(source).selectAll()]));
  if (request.facets) {
    checkRange('limit', request.facets.limit, 0, Infinity);
    return ResponseParcel.encode({ facets: countFacets(matches, request.facets.paths, request.facets.limit) });
  }
  let count = 0;
  for (const { size } of matches.values()) count += size;
  return ResponseParcel.encode({ count });
}

function joinOf(execution: Execution, sources: Source[], parents?: Hit[]): Join | undefined {
  const { join: spec, spec: parentSpec } = execution.search;
  if (!spec) return undefined;
  const join = new Join(spec, sourcesFor(spec.children.spec, sources), sourcesFor(parentSpec, sources), parents);
  for (const [source, children] of join.childrenBySource) execution.on(source).children = children;
  return join;
}

function bestHits(execution: Execution, sources: Source[], limit: number): Hit[] {
  const { spec } = execution.search;
  const lists = sourcesFor(spec, sources).map((source) => execution.on(source).rank(limit).all());
  return lists.length === 1 ? lists[0] : mergeHits(lists, spec).slice(0, limit);
}

function firstPage(execution: Execution, sources: Source[]): Uint8Array {
  const { search } = execution;
  const { offset = 0, resultCountPerPage = DEFAULT_PAGE_SIZE, resultGrouping } = search.spec;
  if (resultCountPerPage === 0) return writePage([], sources, execution);
  // Unless children affect the ranking, only those of this page's parents are needed.
  const rankedJoin = search.join?.affectsSignals ? joinOf(execution, sources) : undefined;
  const wanted = offset + resultCountPerPage;
  let best = bestHits(execution, sources, wanted);
  // Grouping drops hits, so look further until the page is full or the matches run out.
  for (let limit = wanted; resultGrouping; limit *= 8) {
    const isAll = best.length < limit;
    best = limitGroups(best, resultGrouping).slice(0, wanted);
    if (isAll || best.length === wanted) break;
    best = bestHits(execution, sources, limit * 8);
  }
  const rows = best.length === wanted ? toRows(best.slice(0, offset), sources) : undefined;
  const page = offset > 0 ? best.slice(offset) : best;
  const join = rankedJoin ?? joinOf(execution, sources, page);
  if (join) for (const hit of page) hit.children = join.childrenOf(hit);
  return writePage(page, sources, execution, join?.execution, rows);
}

/** Leaves out what the first page covered, and what was put after it, which may be one of its documents again. */
function rankRest({ sources: earlier, rows }: Continuation, execution: Execution, sources: Source[]): Uint8Array {
  const { resultGrouping } = execution.search.spec;
  const named = earlier.map((info) => findSource(sources, info));
  const covered = fromRows(rows, named);
  const bySource = new Map(
    named.map((source, i) => [source, { docs: new Set<number>(), limit: earlier[i].nextSequence }]),
  );
  for (const { source, doc } of covered) bySource.get(source)?.docs.add(doc);

  const join = joinOf(execution, sources);
  let rest = bestHits(execution, sources, ALL).filter(({ source, doc }) => {
    const before = bySource.get(source);
    return before && !before.docs.has(doc) && source.index.core.documents.sequenceOf(doc) < before.limit;
  });
  if (resultGrouping) rest = limitGroups(rest, resultGrouping, covered);
  if (join) for (const hit of rest) hit.children = join.childrenOf(hit);
  return writePage([], sources, execution, undefined, toRows(rest, sources));
}

function fetchPage(continuation: Continuation, execution: Execution, sources: Source[]): Uint8Array {
  const { join } = execution.search;
  const named = continuation.sources.map((info) => findSource(sources, info));
  const hits = fromRows(continuation.rows, named);
  return writePage(hits, sources, execution, join && new Execution(join.children), undefined, continuation);
}

function writePage(
  hits: Hit[],
  sources: Source[],
  execution: Execution,
  ofChildren?: Execution,
  rows?: Float64Array,
  after?: Continuation,
): Uint8Array {
  return buildObject((writer) => {
    const page = new PageWriter(writer, sources);
    const children =
      ofChildren &&
      new Presenter(
        ofChildren,
        hits.flatMap((hit) => hit.children ?? []),
        after?.childrenSoFar,
      );
    page.writeHits(hits, new Presenter(execution, hits, after?.resultsSoFar), children);
    page.finish(rows);
  });
}

/** `earlier` hits have used up part of their groups' limits. */
function limitGroups(
  hits: Hit[],
  { by, limit }: NonNullable<SearchSpec['resultGrouping']>,
  earlier: Hit[] = [],
): Hit[] {
  const counts = new Map<string, number>();
  const admit = ({ source: { packageName, index }, doc }: Hit): boolean => {
    const { namespace, schemaType } = index.catalog.metadata(doc, index.schema);
    const parts = { package: packageName, namespace, schema: schemaType };
    const key = JSON.stringify(by.map((part) => parts[part]));
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count <= limit;
  };
  for (const hit of earlier) admit(hit);
  return hits.filter(admit);
}
