import { extentAt, firstExtentOf } from '../index/documents';
import { Cursor } from '../postings/cursor';
import { Node } from './plan';

export function cursorOfMember(word: Node): Cursor {
  return word.clause.terms[0].cursor;
}

/** Whether the words stand in their places. All their cursors are at `doc`. */
export function hasPhrase(phrase: Node, doc: u32): bool {
  const words = phrase.children;
  for (let i: u32 = 0; i < words.length; i++) words[i].occurrence = 0;
  const lead = words[0];
  const cursor = cursorOfMember(lead);
  const allowedFields = lead.allowedFields;
  const first = cursor.firstOccurrence;
  for (let at = first, end = first + cursor.frequency; at < end; at++) {
    const position = cursor.block.position(at);
    let i: u32 = 1;
    while (i < words.length && reaches(words[i], position + words[i].offset - lead.offset)) i++;
    if (i < words.length) continue;
    if (!allowedFields || allowedFields[extentAt(firstExtentOf(doc), position).field]) return true;
  }
  return false;
}

/** Moves through the word's positions up to `wanted`, and says whether it is one of them. */
function reaches(word: Node, wanted: u32): bool {
  const cursor = cursorOfMember(word);
  const first = cursor.firstOccurrence;
  for (const count = cursor.frequency; word.occurrence < count; word.occurrence++) {
    const position = cursor.block.position(first + word.occurrence);
    if (position >= wanted) return position === wanted;
  }
  return false;
}
