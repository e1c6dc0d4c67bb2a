// Exports for tests and benchmarks only: posting lists and cursors, without an index around them.
import { List, newList, scratch, scratchRecord } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Cursor, newCursor } from '../postings/cursor';
import { END, FieldClass, PostingList } from '../postings/format';
import { Postings, writeList } from '../postings/writer';

export function newLists(): List<PostingList> {
  return newList<PostingList>();
}

/** Encodes a list that follows those in `lists`. Returns how many bytes of its worst-case size it left unused. */
export function appendList(
  lists: List<PostingList>,
  docs: Slice<u32>,
  frequencies: Slice<u32>,
  docCount: u32,
  positions: Slice<u32>,
  positionCount: u32,
  lengths: Slice<u32>,
  docLimit: u32,
): i32 {
  const postings = scratchRecord<Postings>();
  postings.classes = FieldClass.Prefix;
  postings.docCount = docCount;
  postings.docs = docs;
  postings.frequencies = frequencies;
  postings.positionCount = positionCount;
  postings.positions = positions;
  const start = scratch(postings.maxEncodedBytes);
  const end = writeList(postings, lengths, start);
  lists.push(scratchRecord<PostingList>().open(start, docLimit, false));
  return <i32>(start + postings.maxEncodedBytes - end);
}

export function openCursor(lists: List<PostingList>): Cursor {
  return newCursor(lists);
}

export function seekCursor(cursor: Cursor, target: u32): u32 {
  return cursor.seek(target);
}

export function cursorFrequency(cursor: Cursor): u32 {
  return cursor.frequency;
}

export function cursorPosition(cursor: Cursor, occurrence: u32): u32 {
  return cursor.block.position(cursor.firstOccurrence + occurrence);
}

/** How many documents two cursors share, found from their starts by leapfrogging. */
export function countShared(lead: Cursor, other: Cursor): u32 {
  lead.rewind();
  other.rewind();
  let count: u32 = 0;
  for (let doc = lead.seek(0); doc !== END; ) {
    const found = other.seek(doc);
    if (found === doc) count++;
    doc = lead.seek(found === doc ? doc + 1 : found);
  }
  return count;
}
