// Fills a run's table of postings as its documents are looked at.
import { Bits, newBits } from '../index/bits';
import { docCount } from '../index/documents';
import { Grade } from '../plan/plan';
import { blocksOf, isEmpty } from './cursors';
import { newPostingTable, PostingTable } from './posting-table';
import { Run } from './run';

/** 12 MB. More than this are gathered for one stretch of documents after another. */
const MAX_POSTINGS: u32 = 1 << 19;

/** Returns the table, turned to one of `run.upcoming`. The lists are read for as many of those at once as fit. */
export function lookAt(run: Run, doc: u32): PostingTable {
  if (!run.table) run.table = newPostingTable(run.plan.terms.length, Grade.Inside);
  const table = changetype<PostingTable>(run.table);
  if (!table.held.has(doc)) gatherAround(run, table, doc);
  table.enter(doc);
  return table;
}

function gatherAround(run: Run, table: PostingTable, doc: u32): void {
  assert(run.upcoming.has(doc), 'a document is looked at that was not announced');
  if (table.postingCount > MAX_POSTINGS / 2) table.clear();
  while (!gather(run, table, doc & ~(table.span - 1))) {
    table.clear();
    table.span = max<u32>(1, table.span >> 1);
  }
}

/** For the table's span of documents from `first` on. Returns whether their postings fit, as those of one always do. */
function gather(run: Run, table: PostingTable, first: u32): bool {
  const docs = run.upcoming.copy().exclude(table.held);
  if (table.span < docCount()) keepSpan(docs, first, first + table.span);
  table.hold(docs);
  const limit = table.span > 1 ? MAX_POSTINGS : u32.MAX_VALUE;
  for (let i: u32 = 0; i < run.plan.terms.length && table.postingCount <= limit; i++) {
    const matcher = run.terms[i];
    if (!matcher.terms.isScored || matcher.terms.grade > table.roughest || isEmpty(run, matcher)) continue;
    for (const scan = blocksOf(run, matcher, docs); table.postingCount <= limit && scan.next(); ) table.add(scan, i);
  }
  docs.recycle();
  return table.postingCount <= limit;
}

function keepSpan(docs: Bits, first: u32, limit: u32): void {
  const kept = newBits();
  for (let doc = docs.next(first); doc < limit; doc = docs.next(doc + 1)) kept.add(doc);
  docs.intersect(kept);
  kept.recycle();
}
