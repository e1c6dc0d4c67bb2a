// Answers a search request over one or more databases: a count, facets, or a step of paging.
import type { Operation } from '../../wire/messages/request.js';
import { ResponseParcel } from '../../wire/messages/response.js';
import { buildObject } from '../../wire/parcel/writer.js';
import { DEFAULT_PAGE_SIZE, type SearchSpec } from '../../wire/specs.js';
import { checkRange, type PreparedSearch } from '../query/prepare.js';
import { PageWriter } from '../results/page-writer.js';
import { Presenter } from '../results/presenter.js';
import { findSource, fromRows, toRows } from '../results/rows.js';
import { ALL, rankMatches, selectMatches } from './execute.js';
import { countFacets } from './facets.js';
import { Join } from './join.js';
import { mergeHits } from './sorting.js';
import type { Hit, Source } from './source.js';

type Continuation = NonNullable<Operation<'search'>['fetch']>;

export function sourcesFor({ filterPackageNames }: SearchSpec, sources: Source[]): Source[] {
  return filterPackageNames?.length
    ? sources.filter(({ packageName }) => filterPackageNames.includes(packageName))
    : sources;
}

export function answerSearch(request: Operation<'search'>, search: PreparedSearch, sources: Source[]): Uint8Array {
  if (request.fetch) return fetchPage(request.fetch, search, sources);
  if (request.rankAfter) return rankRest(request.rankAfter, search, sources);
  if (!request.count && !request.facets) return firstPage(search, sources);
  const matches = new Map(sourcesFor(search.spec, sources).map((source) => [source, selectMatches(search, source)]));
  if (request.facets) {
    checkRange('limit', request.facets.limit, 0, Infinity);
    return ResponseParcel.encode({ facets: countFacets(matches, request.facets.paths, request.facets.limit) });
  }
  let count = 0;
  for (const [{ index }, bits] of matches) count += index.core.exports.countDocuments(bits);
  return ResponseParcel.encode({ count });
}

function joinOf({ join, spec }: PreparedSearch, sources: Source[], parents?: Hit[]): Join | undefined {
  return join && new Join(join, sourcesFor(join.children.spec, sources), sourcesFor(spec, sources), parents);
}

function bestHits(search: PreparedSearch, sources: Source[], limit: number): Hit[] {
  const lists = sourcesFor(search.spec, sources).map((source) => rankMatches(search, source, limit).hits());
  return lists.length === 1 ? lists[0] : mergeHits(lists, search.spec).slice(0, limit);
}

function firstPage(search: PreparedSearch, sources: Source[]): Uint8Array {
  const { offset = 0, resultCountPerPage = DEFAULT_PAGE_SIZE, resultGrouping } = search.spec;
  if (resultCountPerPage === 0) return writePage([], search, sources);
  // Unless children affect the ranking, only those of this page's parents are needed.
  const rankedJoin = search.join?.affectsSignals ? joinOf(search, sources) : undefined;
  const wanted = offset + resultCountPerPage;
  let best = bestHits(search, sources, wanted);
  // Grouping drops hits, so look further until the page is full or the matches run out.
  for (let limit = wanted; resultGrouping; limit *= 8) {
    const isAll = best.length < limit;
    best = limitGroups(best, resultGrouping).slice(0, wanted);
    if (isAll || best.length === wanted) break;
    best = bestHits(search, sources, limit * 8);
  }
  const rows = best.length === wanted ? toRows(best.slice(0, offset), sources) : undefined;
  const page = offset > 0 ? best.slice(offset) : best;
  const join = rankedJoin ?? joinOf(search, sources, page);
  if (join) for (const hit of page) hit.children = join.childrenOf(hit);
  return writePage(page, search, sources, rows);
}

/** Leaves out what the first page covered, and what was put after it, which may be one of its documents again. */
function rankRest({ sources: earlier, rows }: Continuation, search: PreparedSearch, sources: Source[]): Uint8Array {
  const named = earlier.map((info) => findSource(sources, info));
  const covered = fromRows(rows, named);
  const bySource = new Map(
    named.map((source, i) => [source, { docs: new Set<number>(), limit: earlier[i].nextSequence }]),
  );
  for (const { source, doc } of covered) bySource.get(source)?.docs.add(doc);

  const join = joinOf(search, sources);
  let rest = bestHits(search, sources, ALL).filter(({ source, doc }) => {
    const before = bySource.get(source);
    return before && !before.docs.has(doc) && source.index.core.exports.sequenceOf(doc) < before.limit;
  });
  if (search.spec.resultGrouping) rest = limitGroups(rest, search.spec.resultGrouping, covered);
  if (join) for (const hit of rest) hit.children = join.childrenOf(hit);
  return writePage([], search, sources, toRows(rest, sources));
}

function fetchPage(continuation: Continuation, search: PreparedSearch, sources: Source[]): Uint8Array {
  const hits = fromRows(
    continuation.rows,
    continuation.sources.map((info) => findSource(sources, info)),
  );
  return writePage(hits, search, sources, undefined, continuation);
}

function writePage(
  hits: Hit[],
  search: PreparedSearch,
  sources: Source[],
  rows?: Float64Array,
  after?: Continuation,
): Uint8Array {
  return buildObject((writer) => {
    const page = new PageWriter(writer, sources);
    const children = search.join && new Presenter(search.join.children, after?.childrenSoFar);
    page.writeHits(hits, new Presenter(search, after?.resultsSoFar), children);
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
