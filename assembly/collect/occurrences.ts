// Where a run's words stand in one of its results, read from the same postings that ranked it.
import { Bits } from '../index/bits';
import { Extent, extentAt, firstExtentOf } from '../index/documents';
import { isEmpty, positionsOf } from '../match/cursors';
import { lookAt } from '../match/gather';
import { matcherOfPhrase, NO_PHRASE, PhraseMatcher } from '../match/phrase';
import { PostingTable } from '../match/posting-table';
import { Run, TermsMatcher } from '../match/run';
import { List, newList, scratchRecord } from '../memory/arena';
import { sortByKey } from '../memory/sorted';
import { Form, Node, NodeKind, Role, TermsKind } from '../plan/plan';
import { Cursor } from '../postings/cursor';

/** One form of one use of a word. A word's forms follow each other, best first. */
@unmanaged
export class Finder {
  word: Node;
  form: Form;
  matcher: TermsMatcher;
  /** Set on each word of a phrase, which counts only where the whole phrase stands. */
  phrase: PhraseMatcher | null;
}

/** In the order of their positions, and at one position in the order of the finders. */
@unmanaged
export class Occurrences {
  run: Run;
  finders: List<Finder>;
  /** The position in the high half. The low half has the finder's index, above a bit for `continuesAt`. */
  keys: List<u64>;
  /** The address of each one's extent. */
  values: List<u32>;
  /** For sorting. */
  spareKeys: List<u64>;
  spareValues: List<u32>;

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
    return this.finders[<u32>this.keys[index] >> 1];
  }

  /** Whether it is a later position of a match that takes up several. */
  @inline
  continuesAt(index: u32): bool {
    return <bool>(this.keys[index] & 1);
  }

  @inline
  valueAt(index: u32): Extent {
    return changetype<Extent>(this.values[index]);
  }

  /** Documents may come in any order. */
  read(doc: u32): void {
    const finders = this.finders;
    this.keys.length = 0;
    this.values.length = 0;
    const table = lookAt(this.run, doc);
    for (let index: u32 = 0; index < finders.length; ) {
      const phrase = finders[index].phrase;
      if (phrase) this.addPhrase(phrase, index, doc);
      else this.addWord(index, table);
      index += phrase ? phrase.wordCount : 1;
    }
    const count = this.count;
    sortByKey(
      this.keys.items,
      this.values.items,
      count,
      this.spareKeys.reserve(count),
      this.spareValues.reserve(count),
    );
  }

  private addWord(index: u32, table: PostingTable): void {
    const allowedFields = this.finders[index].word.allowedFields;
    const terms = this.finders[index].form.terms;
    if (!table.firstPostings[terms.index]) return;
    const positions = table.positionsOf(terms);
    let extent = firstExtentOf(table.doc);
    for (let at: u32 = 0; at < positions.length; at++) {
      const position = positions[at];
      const start = terms.startAt(position);
      extent = extentAt(extent, start);
      if (allowedFields && !allowedFields[extent.field]) continue;
      // A single term is marked as its token, however many positions that takes up.
      const width: u32 = terms.kind === TermsKind.Union ? 1 : terms.widthAt(position);
      for (let i: u32 = 0; i < width; i++) this.add(start + i, index, i > 0, extent);
    }
  }

  private addPhrase(phrase: PhraseMatcher, firstIndex: u32, doc: u32): void {
    for (let word: u32 = 0; word < phrase.wordCount; word++) if (!reaches(phrase.cursors[word], doc)) return;
    let extent = firstExtentOf(doc);
    for (let position = phrase.first(doc); position !== NO_PHRASE; position = phrase.next()) {
      extent = extentAt(extent, position);
      for (let word: u32 = 0; word < phrase.wordCount; word++) {
        this.add(position + phrase.distances[word], firstIndex + word, false, extent);
      }
    }
  }

  private add(position: u32, finderIndex: u32, continues: bool, value: Extent): void {
    this.keys.push(((<u64>position) << 32) | (finderIndex << 1) | <u32>continues);
    this.values.push(changetype<u32>(value));
  }
}

function reaches(cursor: Cursor, doc: u32): bool {
  cursor.rewind();
  return cursor.seek(doc) === doc;
}

/** For the documents in `results`. A word counts wherever it stands, also in a branch of an OR that does not match. */
export function newOccurrences(run: Run, results: Bits): Occurrences {
  const occurrences = scratchRecord<Occurrences>();
  run.upcoming = results;
  occurrences.run = run;
  occurrences.finders = newList<Finder>();
  occurrences.keys = newList<u64>();
  occurrences.values = newList<u32>();
  occurrences.spareKeys = newList<u64>();
  occurrences.spareValues = newList<u32>();
  const search = scratchRecord<FinderList>();
  search.finders = occurrences.finders;
  search.run = run;
  search.results = results;
  if (run.plan.isText) search.addTypedWords();
  else search.addNode(run.plan.root);
  return occurrences;
}

@unmanaged
class FinderList {
  finders: List<Finder>;
  run: Run;
  results: Bits;

  /** Optional words are in no node. */
  addTypedWords(): void {
    const clauses = this.run.plan.scoredClauses;
    for (let i: u32 = 0; i < clauses.length; i++)
      if (clauses[i].role !== Role.Hint) this.addWord(clauses[i].uses[0], null);
  }

  addNode(node: Node): void {
    if (node.kind === NodeKind.Word && node.clause.isScored) this.addWord(node, null);
    else if (node.kind === NodeKind.Phrase && node.children[0].clause.isScored) {
      const phrase = matcherOfPhrase(node);
      for (let i: u32 = 0; i < phrase.wordCount; i++) {
        this.addWord(node.children[i], phrase);
        phrase.cursors[i] = positionsOf(this.run, this.run.matcherOf(node.children[i]).forms[0], this.results);
      }
    } else if (node.kind === NodeKind.And || node.kind === NodeKind.Or) {
      for (let i: u32 = 0; i < node.children.length; i++) this.addNode(node.children[i]);
    }
  }

  private addWord(node: Node, phrase: PhraseMatcher | null): void {
    const word = this.run.matcherOf(node);
    for (let i: u32 = 0; i < word.formCount; i++) {
      const matcher = word.forms[i];
      if (!phrase && isEmpty(this.run, matcher)) continue;
      const finder = scratchRecord<Finder>();
      finder.word = node;
      finder.form = node.clause.forms[i];
      finder.matcher = matcher;
      finder.phrase = phrase;
      this.finders.push(finder);
    }
  }
}
