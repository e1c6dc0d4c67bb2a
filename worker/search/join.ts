import { qualifiedId, qualifiedPrefix } from '../../wire/documents.js';
import { type Address, HIT_BYTES, NOT_FOUND, Table } from '../core/exports.js';
import type { PreparedSearch } from '../query/prepare.js';
import { ALL, type Ranking, rankMatches } from './execute.js';
import { compareHits, mergeHits } from './sorting.js';
import type { Hit, Source } from './source.js';

/** The children that one database has to offer. */
interface Children {
  ranking: Ranking;
  keys: Address;
  /** The number that a parent's database gives the first of them. */
  first: number;
}

/** Ranks the children once, and makes them known to each database of parents. */
export class Join {
  private readonly spec: NonNullable<PreparedSearch['join']>;
  private readonly children: Children[] = [];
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
    this.isSorted = Boolean(spec.children.spec.sortBy?.length);
    let first = 0;
    for (const source of childSources) {
      const { core, schema } = source.index;
      const types = schema.types.filter(({ joinable }) => joinable.has(spec.path));
      if (types.length === 0) continue;
      const columnOfType = new Int32Array(schema.types.length).fill(NOT_FOUND);
      for (const type of types) columnOfType[type.index] = source.index.column(type, spec.path, 'values') as number;
      const among = parents && childrenOfAny(parents, source, columnOfType);
      const ranking = rankMatches(spec.children, source, ALL, this.isSorted, among);
      this.children.push({
        ranking,
        keys: core.exports.joinKeysOf(ranking.address, ranking.count, core.put(columnOfType)),
        first,
      });
      first += ranking.count;
    }
    for (const parent of parentSources) this.introduce(parent);
  }

  childrenOf({ source, doc }: Hit): Hit[] {
    const { firstChildPlace, childAt } = source.index.core.exports;
    const { maxCount, children: search } = this.spec;
    const lists = this.children.map((): Hit[] => []);
    const end = maxCount > 0 ? firstChildPlace(doc + 1) : 0;
    for (let place = firstChildPlace(doc), list = 0; place < end; place++) {
      const child = childAt(place);
      while (child >= this.children[list + 1]?.first) list++;
      lists[list].push(this.children[list].ranking.hit(child - this.children[list].first));
    }
    const ordered = lists.map((hits) => (this.isSorted ? hits : hits.sort((a, b) => compareHits(a, b, search.spec))));
    const { offset = 0 } = search.spec;
    return mergeHits(ordered, search.spec).slice(offset, offset + maxCount);
  }

  private introduce(parent: Source): void {
    const { core } = parent.index;
    core.exports.beginJoin(core.putText(qualifiedPrefix(parent.packageName, parent.database)), core.textLength);
    for (const { ranking, keys } of this.children) {
      const from = ranking.source.index.core;
      const reach = (address: Address, byteLength: number): Address =>
        from === core ? address : core.put(from.view(address, byteLength));
      const keyCount = from.exports.tableCount(Table.Strings);
      const offsets = from.exports.tableOffsets(Table.Strings);
      core.exports.addChildren(
        reach(ranking.address, ranking.count * HIT_BYTES),
        reach(keys, ranking.count * 4),
        ranking.count,
        reach(from.exports.tableBytes(Table.Strings), from.words[(offsets >>> 2) + keyCount]),
        reach(offsets, (keyCount + 1) * 4),
        keyCount,
      );
    }
  }
}

/** The set of a database's documents that name one of the parents, from the join columns' indexes. */
function childrenOfAny(parents: Hit[], { index: { core } }: Source, columnOfType: Int32Array): Address {
  const children = core.exports.newBits();
  for (const { source, doc } of parents) {
    const { namespace, id } = source.index.catalog.key(doc);
    const key = core.find(Table.Strings, qualifiedId(source.packageName, source.database, namespace, id));
    for (const column of key === NOT_FOUND ? [] : columnOfType) {
      if (column !== NOT_FOUND) core.exports.addLongRange(children, column, BigInt(key), BigInt(key));
    }
  }
  return children;
}
