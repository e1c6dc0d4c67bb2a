import { qualifiedId, qualifiedPrefix } from '../../wire/documents.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import type { DocSet } from '../core/doc-set.js';
import type { ChildOffer, Children } from '../core/join.js';
import type { PreparedSearch } from '../query/prepare.js';
import { ALL, Execution, type Ranking } from './execute.js';
import { compareHits, mergeHits } from './sorting.js';
import type { Hit, Source } from './source.js';

/** Ranks the children once, and makes them known to each database of parents. */
export class Join {
  readonly execution: Execution;
  readonly childrenBySource = new Map<Source, Children>();
  private readonly spec: NonNullable<PreparedSearch['join']>;
  /** For each database of children: its ranking, and the number that a parent's database gives the first of them. */
  private readonly rankings: { ranking: Ranking; first: number }[] = [];
  /** With sort keys the core ranks all children; otherwise only those of returned parents are put in order. */
  private readonly isSorted: boolean;

  /** With `parents`, the children of others are left out. */
  constructor(
    spec: NonNullable<PreparedSearch['join']>,
    childSources: Source[],
    parentSources: Source[],
    parents?: Hit[],
  ) {
    this.spec = spec;
    this.execution = new Execution(spec.children);
    this.isSorted = Boolean(spec.children.spec.sortBy?.length);
    const offers: ChildOffer[] = [];
    let first = 0;
    for (const source of childSources) {
      const { index } = source;
      const columnOfType = index.schema.types.map((type) =>
        type.joinable.has(spec.path) ? (index.column(type, spec.path, 'values') as number) : NOT_FOUND,
      );
      const columns = columnOfType.filter((column) => column !== NOT_FOUND);
      if (columns.length === 0) continue;
      const ranking = this.execution
        .on(source)
        .rank(ALL, this.isSorted, parents && childrenOfAny(parents, source, columns));
      offers.push(ranking.hits.offerAsChildren(Int32Array.from(columnOfType)));
      this.rankings.push({ ranking, first });
      first += ranking.hits.count;
    }
    for (const source of parentSources) {
      const prefix = qualifiedPrefix(source.packageName, source.database);
      this.childrenBySource.set(source, source.index.core.adoptChildren(prefix, offers));
    }
  }

  childrenOf({ source, doc }: Hit): Hit[] {
    const { rankings } = this;
    const { maxCount, children: search } = this.spec;
    if (maxCount === 0) return [];
    const lists = rankings.map((): Hit[] => []);
    let list = 0;
    for (const child of this.childrenBySource.get(source)?.of(doc) ?? []) {
      while (child >= rankings[list + 1]?.first) list++;
      lists[list].push(rankings[list].ranking.hit(child - rankings[list].first));
    }
    const ordered = lists.map((hits) => (this.isSorted ? hits : hits.sort((a, b) => compareHits(a, b, search.spec))));
    const { offset = 0 } = search.spec;
    return mergeHits(ordered, search.spec).slice(offset, offset + maxCount);
  }
}

/** The documents of a database that name one of the parents in one of its join columns. */
export function childrenOfAny(
  parents: Pick<Hit, 'source' | 'doc'>[],
  { index: { core } }: Source,
  columns: number[],
): DocSet {
  const children = core.newSet();
  for (const { source, doc } of parents) {
    const { namespace, id } = source.index.catalog.key(doc);
    const key = core.columns.strings.find(qualifiedId(source.packageName, source.database, namespace, id));
    if (key !== NOT_FOUND) for (const column of columns) children.addWithString(column, key);
  }
  return children;
}
