// Where a run's words stand in one of its results, read from the same postings that ranked it.
import { Bits } from '../index/bits';
import { extentAt, firstExtentOf } from '../index/documents';
import { positionsOf } from '../match/cursors';
import { NO_PHRASE, newPhraseMatcher, PhraseMatcher } from '../match/phrase';
import { FormMatcher, Run } from '../match/run';
import { List, newList, scratchRecord } from '../memory/arena';
import { sortByKey } from '../memory/sorted';
import { Node, NodeKind } from '../plan/plan';
import { Cursor } from '../postings/cursor';

/** One form of one use of a word. A word's forms follow each other, best first. */
@unmanaged
export class Finder {
  word: Node;
  matcher: FormMatcher;
  cursor: Cursor;
  /** Set on each word of a phrase, which counts only where the whole phrase stands. */
  phrase: PhraseMatcher | null;
}

/** In the order of their positions, and at one position in the order of the finders. */
@unmanaged
export class Occurrences {
  finders: List<Finder>;
  /** The position in the high half, and the finder's index in the low half. */
  keys: List<u64>;
  fields: List<u32>;
  /** For sorting. */
  spareKeys: List<u64>;
  spareFields: List<u32>;

  @inline
  get count(): u32 {
    return this.keys.length;
  }

  @inline
  positionAt(index: u32): u32 {
    return <u32>(this.keys[index] >> 32);
  }

  @inline
  finderAt(index: u32): Finder {
    return this.finders[<u32>this.keys[index]];
  }

  /** Documents may come in any order. */
  read(doc: u32): void {
    const finders = this.finders;
    this.keys.length = 0;
    this.fields.length = 0;
    for (let index: u32 = 0; index < finders.length; ) {
      const phrase = finders[index].phrase;
      if (phrase) this.addPhrase(phrase, index, doc);
      else this.addWord(index, doc);
      index += phrase ? phrase.wordCount : 1;
    }
    const count = this.count;
    sortByKey(
      this.keys.items,
      this.fields.items,
      count,
      this.spareKeys.reserve(count),
      this.spareFields.reserve(count),
    );
  }

  private addWord(index: u32, doc: u32): void {
    const cursor = this.finders[index].cursor;
    const allowedFields = this.finders[index].word.allowedFields;
    if (!reaches(cursor, doc)) return;
    let extent = firstExtentOf(doc);
    for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
      const position = cursor.block.position(at);
      extent = extentAt(extent, position);
      if (!allowedFields || allowedFields[extent.field]) this.add(position, index, extent.field);
    }
  }

  private addPhrase(phrase: PhraseMatcher, firstIndex: u32, doc: u32): void {
    for (let word: u32 = 0; word < phrase.wordCount; word++) if (!reaches(phrase.cursors[word], doc)) return;
    let extent = firstExtentOf(doc);
    for (let position = phrase.first(doc); position !== NO_PHRASE; position = phrase.next(doc)) {
      extent = extentAt(extent, position);
      for (let word: u32 = 0; word < phrase.wordCount; word++) {
        this.add(position + phrase.distanceOf(word), firstIndex + word, extent.field);
      }
    }
  }

  private add(position: u32, finderIndex: u32, field: u32): void {
    this.keys.push(((<u64>position) << 32) | finderIndex);
    this.fields.push(field);
  }
}

function reaches(cursor: Cursor, doc: u32): bool {
  cursor.rewind();
  return cursor.seek(doc) === doc;
}

/** For the documents in `results`. A word counts wherever it stands, also in a branch of an OR that does not match. */
export function newOccurrences(run: Run, results: Bits): Occurrences {
  const occurrences = scratchRecord<Occurrences>();
  occurrences.finders = newList<Finder>();
  occurrences.keys = newList<u64>();
  occurrences.fields = newList<u32>();
  occurrences.spareKeys = newList<u64>();
  occurrences.spareFields = newList<u32>();
  addFinders(occurrences.finders, run, run.plan.root, results, null);
  return occurrences;
}

function addFinders(finders: List<Finder>, run: Run, node: Node, results: Bits, phrase: PhraseMatcher | null): void {
  if (node.kind === NodeKind.Word && node.clause.isScored) {
    const word = run.matcherOf(node);
    for (let i: u32 = 0; i < word.formCount; i++) {
      const finder = scratchRecord<Finder>();
      finder.word = node;
      finder.matcher = word.forms[i];
      finder.cursor = positionsOf(run, word.forms[i], results);
      finder.phrase = phrase;
      finders.push(finder);
    }
  } else if (node.kind === NodeKind.Phrase && node.children[0].clause.isScored) {
    const matcher = newPhraseMatcher(node);
    for (let i: u32 = 0; i < matcher.wordCount; i++) {
      addFinders(finders, run, node.children[i], results, matcher);
      matcher.cursors[i] = finders[finders.length - 1].cursor;
    }
  } else if (node.kind === NodeKind.And || node.kind === NodeKind.Or) {
    for (let i: u32 = 0; i < node.children.length; i++) addFinders(finders, run, node.children[i], results, null);
  }
}
