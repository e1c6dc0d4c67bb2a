// Turns the positions of a result's matches into stretches of its strings. The worker gives it the values of one field
// after another, and it reads each only around the matches that are wanted.
import { Bits } from '../index/bits';
import { Extent, extentCountOf, firstExtentOf, startOf } from '../index/documents';
import { distanceOf } from '../index/extents';
import { fieldClasses, fieldTokenizers } from '../index/fields';
import { findLandmark, LANDMARK_SPACING, landmarkKeys, landmarkOffsets } from '../index/landmarks';
import { Segment, segmentOf } from '../index/segment';
import { rangesOf } from '../match/expand';
import { Run, TermsMatcher } from '../match/run';
import { TermRange } from '../match/term-range';
import { List, newList, scratchRecord } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { Node, Pattern, TermsKind } from '../plan/plan';
import { Folder } from '../text/fold';
import { newTextReader, TextReader } from '../text/reader';
import { Ruler } from '../text/ruler';
import { Token, TokenKind, Tokens } from '../text/tokens';
import { newWordBounds, WordBounds } from '../text/word-bounds';
import { newOccurrences, Occurrences } from './occurrences';
import { newPassages, Passages } from './passage';
import { cutSnippet, Match } from './snippets';

/** Returned in place of a submatch's length. */
const NO_MATCH: i32 = -1;
/** Two windows of the tokenizer. */
const PIECE_BYTES: u32 = 112;

@unmanaged
export class Highlighter {
  run: Run;
  /** In code points. Zero for no snippets. */
  snippetSize: u32;
  occurrences: Occurrences;
  /** For typed text with snippets. */
  passages: Passages | null;
  reader: TextReader;
  words: WordBounds;
  ruler: Ruler;
  folder: Folder;
  /** Those of the value that was read last, as `Match` records. */
  matchBytes: List<u8>;
  /** Which of them has its field's best passage around it, or `NOT_FOUND`. */
  bestMatch: i32;

  private doc: u32;
  private segment: Segment;
  private field: u32;
  /** How many more matches the field may have. */
  private room: u32;
  /** The field's next occurrence. */
  private next: u32;
  /** That of the field's next value, if it has words. */
  private extent: Extent;
  /** The position at which the reader's piece starts. */
  private position: u32;

  @inline
  get matchCount(): u32 {
    return this.matchBytes.length / <u32>offsetof<Match>();
  }

  /** Whether the field's next value is worth reading. */
  @inline
  private get wantsValue(): bool {
    return this.room > 0 && this.next < this.occurrences.count;
  }

  beginDocument(doc: u32): void {
    this.doc = doc;
    this.segment = segmentOf(doc);
    this.occurrences.read(doc);
  }

  beginField(field: u32, limit: u32): void {
    this.field = field;
    this.room = limit;
    this.skipTo(0);
    if (!this.wantsValue) return;
    const passages = this.passages;
    if (passages) this.next = passages.choose(field, limit);
    this.enterExtent(firstExtentOf(this.doc));
  }

  /** The field's values come in the order of the document. */
  readValue(text: usize, byteLength: u32): void {
    const reader = this.reader;
    this.matchBytes.length = 0;
    this.bestMatch = NOT_FOUND;
    if (!this.wantsValue) return;
    reader.begin(fieldTokenizers[this.field], text, byteLength);
    this.ruler.reset(text, byteLength);
    this.position = startOf(this.extent, this.doc);
    // As the indexer counts: a value without tokens has no extent.
    if (!this.hasTokens()) return;
    while (this.wantsValue && this.occurrences.valueAt(this.next) === this.extent) {
      if (this.reach(this.occurrences.positionAt(this.next))) this.markPiece();
      else this.skipTo(this.next + 1);
    }
    if (this.wantsValue) this.enterExtent(this.extent.next);
    this.words.begin();
    for (let i: u32 = 0; i < this.matchCount; i++) this.finish(this.matchAt(i));
  }

  @inline
  private matchAt(index: u32): Match {
    return changetype<Match>(this.matchBytes.items.addressOf(index * <u32>offsetof<Match>()));
  }

  private skipTo(from: u32): void {
    const occurrences = this.occurrences;
    while (from < occurrences.count && occurrences.valueAt(from).field !== this.field) from++;
    this.next = from;
  }

  /** Goes to the field's first extent from `extent` on. */
  private enterExtent(extent: Extent): void {
    while (extent.field !== this.field) extent = extent.next;
    assert(
      distanceOf(firstExtentOf(this.doc), extent) < extentCountOf(this.doc),
      'a match lies in no value of its field',
    );
    this.extent = extent;
  }

  /** The position after the reader's piece. */
  @inline
  private get endPosition(): u32 {
    return this.position + this.reader.tokens.positionCount;
  }

  private hasTokens(): bool {
    const reader = this.reader;
    if (reader.byteLength > 0 && reader.isLetterAt(0)) return true;
    while (reader.tokens.count === 0) if (!this.readPiece()) return false;
    return true;
  }

  /** Returns false at the end of the text. */
  private readPiece(): bool {
    const reader = this.reader;
    if (reader.pieceEnd === reader.byteLength) return false;
    this.position = this.endPosition;
    reader.read(reader.pieceEnd, reader.pieceEnd + PIECE_BYTES);
    return true;
  }

  /** Reads the piece that has the position, from the nearest landmark on. Returns whether there is one. */
  private reach(position: u32): bool {
    const start = startOf(this.extent, this.doc);
    const isFar = position > this.endPosition + LANDMARK_SPACING / 2;
    const landmark = isFar ? findLandmark(this.extent, position - start) : NOT_FOUND;
    if (landmark !== NOT_FOUND && landmarkOffsets[landmark] > this.reader.pieceEnd) {
      this.reader.skipTo(landmarkOffsets[landmark]);
      this.position = start + <u32>landmarkKeys[landmark];
    }
    while (this.endPosition <= position) if (!this.readPiece()) return false;
    return true;
  }

  private markPiece(): void {
    const tokens = this.reader.tokens;
    const occurrences = this.occurrences;
    let index: u32 = 0;
    while (this.next < occurrences.count && occurrences.positionAt(this.next) < this.endPosition) {
      const position = occurrences.positionAt(this.next);
      let limit = this.next + 1;
      while (limit < occurrences.count && occurrences.positionAt(limit) === position) limit++;
      while (index < tokens.count && this.position + tokens.at(index).position < position) index++;
      for (; index < tokens.count && this.position + tokens.at(index).position === position; index++) {
        if (!this.mark(tokens.at(index), limit)) return;
      }
      const passages = this.passages;
      if (passages && passages.bestPosition === position) this.bestMatch = <i32>this.matchCount - 1;
      this.skipTo(limit);
    }
  }

  /** The occurrences from `next` up to `limit` are at the token's position. Returns false if no match can follow. */
  private mark(token: Token, limit: u32): bool {
    const start = this.reader.pieceStart + token.start;
    const end = this.reader.pieceStart + token.end;
    const overlaps = this.matchCount > 0 && this.extendsLastMatch(start, limit);
    if (!overlaps && this.room === 0) return false;
    const covered = this.coveredBytesOf(token, limit);
    if (covered === NO_MATCH) return true;
    if (!overlaps) this.addMatch(start);
    const match = this.matchAt(this.matchCount - 1);
    match.end = max(match.end, end);
    match.submatchEnd = max(match.submatchEnd, start + covered);
    return true;
  }

  /** The pieces of one match make one mark, unless white space lies between them: "Wi-Fi" for "wifi". */
  private extendsLastMatch(start: u32, limit: u32): bool {
    const lastEnd = this.matchAt(this.matchCount - 1).end;
    if (start < lastEnd) return true;
    let continues = false;
    for (let i = this.next; i < limit; i++) if (this.occurrences.continuesAt(i)) continues = true;
    for (let at = lastEnd; continues && at < start; at = this.ruler.step(at, 1)) continues = !this.ruler.isSpaceAt(at);
    return continues;
  }

  private addMatch(start: u32): void {
    memory.fill(this.matchBytes.reserve(<u32>offsetof<Match>()).addressOf(0), 0, offsetof<Match>());
    this.matchBytes.length += <u32>offsetof<Match>();
    this.matchAt(this.matchCount - 1).start = start;
    this.room--;
  }

  private coveredBytesOf(token: Token, limit: u32): i32 {
    let covered = NO_MATCH;
    let matchedWord: Node | null = null;
    for (let i = this.next; i < limit; i++) {
      const finder = this.occurrences.finderAt(i);
      // A word matches by its best form.
      if (finder.word === matchedWord) continue;
      const byForm = this.coveredByForm(finder.matcher, token);
      if (byForm !== NO_MATCH) matchedWord = finder.word;
      covered = max(covered, byForm);
    }
    return covered;
  }

  /** Several tokens can share a position, and then each is looked for among the terms that the form matched. */
  private coveredByForm(matcher: TermsMatcher, token: Token): i32 {
    const terms = matcher.terms;
    const length = token.end - token.start;
    const hasOnePosition = token.kind !== TokenKind.Compound && token.kind !== TokenKind.Pair;
    if (terms.kind !== TermsKind.Union) return hasOnePosition ? length : NO_MATCH;
    const isAlone = this.reader.isPlain && token.kind === TokenKind.Word;
    if (isAlone && terms.patterns.length === 1) return this.coveredByPattern(terms.patterns[0], token);
    const ranges = rangesOf(this.run, matcher);
    const term = <u32>this.segment.find(this.reader.tokens.termOf(token), token.termLength);
    assert(<i32>term !== NOT_FOUND, 'a token of a result is not in the index');
    for (let i: u32 = 0; i < ranges.length; i++) {
      const range = ranges[i];
      const pattern = range.pattern;
      if (range.segment !== this.segment) continue;
      // A derived term stands at the position of its word.
      if (pattern.isDerived && hasOnePosition) return length;
      if (term >= range.first && term < range.limit && this.shows(range, token))
        return this.coveredByPattern(pattern, token);
    }
    return NO_MATCH;
  }

  /** Where a prefix matches the first part of a compound, AppSearch shows the whole; a search box shows the part. */
  private shows(range: TermRange, token: Token): bool {
    if (!(range.classes & fieldClasses[this.field])) return false;
    if (token.kind !== TokenKind.Compound || !range.skipsCompounds) return true;
    return !this.run.plan.isText && !isAddressOrSharp(this.reader.tokens.termOf(token), token.termLength);
  }

  private coveredByPattern(pattern: Pattern, token: Token): u32 {
    const length = token.end - token.start;
    if (!pattern.isPrefix || pattern.maxEdits > 0 || pattern.isDerived || pattern.length === token.termLength)
      return length;
    const written = this.reader.text + this.reader.pieceStart + token.start;
    const isAsWritten = length === token.termLength && bytesEqual(written, this.reader.tokens.termOf(token), length);
    return isAsWritten ? pattern.length : this.folder.coveredBytes(written, length, pattern.length);
  }

  private finish(match: Match): void {
    const ruler = this.ruler;
    assert(match.start <= match.submatchEnd && match.submatchEnd <= match.end, 'a submatch lies outside its match');
    if (this.snippetSize > 0) cutSnippet(match, this.snippetSize, this.words, ruler);
    if (match.snippetEnd > 0) match.snippetStart = ruler.unitOffsetOf(match.snippetStart);
    match.start = ruler.unitOffsetOf(match.start);
    match.submatchEnd = ruler.unitOffsetOf(match.submatchEnd);
    match.end = ruler.unitOffsetOf(match.end);
    if (match.snippetEnd > 0) match.snippetEnd = ruler.unitOffsetOf(match.snippetEnd);
  }
}

/** The compounds that AppSearch's own tokenizers do not make: a whole entry of a mail header, an address, and C#. */
function isAddressOrSharp(term: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at++) {
    const byte = load<u8>(term + at);
    if (byte === 0x20 || byte === 0x40 || byte === 0x23) return true;
  }
  return false;
}

/** For the documents in `results`. It borrows `tokens` and `folder` while it reads a value. */
export function newHighlighter(run: Run, results: Bits, snippetSize: u32, tokens: Tokens, folder: Folder): Highlighter {
  const highlighter = scratchRecord<Highlighter>();
  highlighter.run = run;
  highlighter.snippetSize = snippetSize;
  highlighter.occurrences = newOccurrences(run, results);
  if (run.plan.isText && snippetSize > 0) highlighter.passages = newPassages(run, highlighter.occurrences, snippetSize);
  highlighter.reader = newTextReader(tokens);
  highlighter.words = newWordBounds(highlighter.reader);
  highlighter.ruler = scratchRecord<Ruler>();
  highlighter.folder = folder;
  highlighter.matchBytes = newList<u8>();
  return highlighter;
}
