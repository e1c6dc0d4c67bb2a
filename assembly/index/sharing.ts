// Most stems have one word in a segment, so their lists would repeat that word's. Such a derived term stores only which
// term holds its list. Persisted: the list's field classes (1 byte), a zero where a list has its count, and the holder
// (4 bytes). `Segment.holderOf` reads it.
import { classesOf } from '../postings/format';
import { Segment } from './segment';

export const NO_HOLDER: u32 = u32.MAX_VALUE;
const SHARING_BYTES: u32 = 6;

/** Like `Segment.add`. The holder is an earlier term with a list of its own. */
export function addSharing(segment: Segment, term: usize, length: u32, holder: u32): void {
  const lists = segment.lists;
  const entry = lists.bytes.reserve(SHARING_BYTES);
  store<u16>(entry, classesOf(lists.addressOf(holder)));
  store<u32>(entry, holder, 2);
  lists.commit(SHARING_BYTES);
  segment.terms.push(term, length);
}
