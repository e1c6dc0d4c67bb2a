// The steps of paging. The engine keeps nothing between them: wire/cursor.ts has what the caller keeps.
import type { Operation } from '../../wire/messages/request.js';
import { PageField } from '../../wire/page.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import { DEFAULT_PAGE_SIZE, type SearchSpec } from '../../wire/specs.js';
import { checkRange } from '../query/prepare.js';
import { PageWriter } from '../results/page-writer.js';
import { Presenter } from '../results/presenter.js';
import { findSource, fromRows, toRows } from '../results/rows.js';
import { ALL, Execution } from './execute.js';
import { Join } from './join.js';
import { mergeHits } from './sorting.js';
import { type Hit, type Source, sourcesFor } from './source.js';

type Continuation = NonNullable<Operation<'search'>['fetch']>;

/** How much further it looks each time that too few hits were kept. */
const WIDENING = 8;

/** Writes the page field of one response. */
export class Pager {
  private readonly writer: ParcelWriter;
  private readonly execution: Execution;
  private readonly sources: Source[];
  private readonly spec: SearchSpec;
  private readonly repeatsText: boolean;

  constructor(writer: ParcelWriter, execution: Execution, sources: Source[], repeatsText: boolean) {
    this.repeatsText = repeatsText;
    this.writer = writer;
    this.execution = execution;
    this.sources = sources;
    this.spec = execution.search.spec;
  }

  firstPage(): void {
    const { offset = 0, resultCountPerPage = DEFAULT_PAGE_SIZE, resultGrouping } = this.spec;
    if (resultCountPerPage === 0) {
      this.show([]).finish();
      return;
    }
    const wanted = offset + resultCountPerPage;
    const rankedJoin = this.joinToRank();
    const best = resultGrouping
      ? this.bestKept(wanted, wanted, (hits) => limitGroups(hits, resultGrouping))
      : this.best(wanted);
    const page = offset > 0 ? best.slice(offset) : best;
    const join = this.addChildren(page, rankedJoin);
    this.show(page, join?.execution).finish(
      best.length === wanted ? toRows(best.slice(0, offset), this.sources) : undefined,
    );
  }

  /** Leaves out what earlier steps covered, and what was put after the first, which may be one of its documents again. */
  rankAfter({ sources: earlier, rows, limit = ALL }: Continuation): void {
    checkRange('limit', limit, 1, Infinity);
    const { resultGrouping } = this.spec;
    const named = earlier.map((info) => findSource(this.sources, info));
    const covered = fromRows(rows, named);
    const bySource = new Map(
      named.map((source, i) => [source, { docs: new Set<number>(), limit: earlier[i].nextSequence }]),
    );
    for (const { source, doc } of covered) bySource.get(source)?.docs.add(doc);
    const isLeft = ({ source, doc }: Hit): boolean => {
      const before = bySource.get(source);
      return !!before && !before.docs.has(doc) && source.index.core.documents.sequenceOf(doc) < before.limit;
    };
    const rankedJoin = this.joinToRank();
    const rest = this.bestKept(limit, covered.length + limit, (hits) =>
      resultGrouping ? limitGroups(hits.filter(isLeft), resultGrouping, covered) : hits.filter(isLeft),
    );
    this.addChildren(rest, rankedJoin);
    const page = this.show([]);
    if (rest.length === limit) this.writer.writeBoolean(PageField.HasMoreRows, true);
    page.finish(toRows(rest, this.sources));
  }

  fetch(continuation: Continuation): void {
    const { search } = this.execution;
    const named = continuation.sources.map((info) => findSource(this.sources, info));
    const ofChildren = search.join && new Execution(search.join.children);
    this.show(fromRows(continuation.rows, named), ofChildren, continuation).finish();
  }

  private best(limit: number): Hit[] {
    const { execution, spec } = this;
    const searched = sourcesFor(spec, this.sources);
    if (searched.length === 1) return execution.on(searched[0]).rank(limit).all();
    const lists = searched.map((source) => execution.on(source).rank(limit).all());
    return mergeHits(lists, spec).slice(0, limit);
  }

  /** Looks further and further, until `keep` leaves enough or the matches run out. */
  private bestKept(wanted: number, firstLimit: number, keep: (hits: Hit[]) => Hit[]): Hit[] {
    for (let limit = firstLimit; ; limit *= WIDENING) {
      const hits = this.best(limit);
      const kept = keep(hits);
      if (hits.length < limit || kept.length >= wanted) return kept.slice(0, wanted);
    }
  }

  /** Unless children affect the ranking, only those of the returned parents are needed. */
  private joinToRank(): Join | undefined {
    return this.execution.search.join?.affectsSignals ? this.join() : undefined;
  }

  private addChildren(parents: Hit[], rankedJoin: Join | undefined): Join | undefined {
    const join = rankedJoin ?? this.join(parents);
    if (join) for (const hit of parents) hit.children = join.childrenOf(hit);
    return join;
  }

  private join(parents?: Hit[]): Join | undefined {
    const { execution, sources } = this;
    const { join: spec } = execution.search;
    if (!spec) return undefined;
    const join = new Join(spec, sourcesFor(spec.children.spec, sources), sourcesFor(this.spec, sources), parents);
    for (const [source, children] of join.childrenBySource) execution.on(source).children = children;
    return join;
  }

  private show(hits: Hit[], ofChildren?: Execution, after?: Continuation): PageWriter {
    const page = new PageWriter(this.writer, this.sources, this.repeatsText);
    const children =
      ofChildren &&
      new Presenter(
        ofChildren,
        hits.flatMap((hit) => hit.children ?? []),
        after?.childrenSoFar,
      );
    page.writeHits(hits, new Presenter(this.execution, hits, after?.resultsSoFar), children);
    return page;
  }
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
