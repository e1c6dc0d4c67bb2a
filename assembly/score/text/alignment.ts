// Whether a value starts with the typed words, or is just them. A match may stand for several words or take up several
// positions, and an optional word may be left out, so this follows every way through the text at once.
import { List, newList, scratchRecord } from '../../memory/arena';
import { Role } from '../../plan/plan';
import { Placement } from './points';
import { spanAt, Word, WordForm } from './words';

/** The words before `word` fill the value up to `position`. 16 bytes. */
@unmanaged
class Way {
  word: u32;
  position: u32;
  /** The best sum of their qualities. */
  quality: f64;
}

@unmanaged
export class Alignment {
  words: List<Word>;
  /** Of the words, how many were typed. */
  typedCount: u32;
  spans: List<v128>;
  /** Those that have not been followed further. */
  ways: List<v128>;
  /** After a whole value: the mean quality of the words' matches, where one that was left out has none. */
  quality: f64;

  /** Of the value from `start` up to `end`, by the forms that have been read: whole, start, or else apart. */
  place(start: u32, end: u32): Placement {
    this.ways.length = 0;
    this.reach(0, start, 0);
    for (let index: u32 = 0; index < this.typedCount && this.ways.length > 0; index++) this.passWord(index);
    for (let i: u32 = 0; i < this.ways.length; i++) {
      if (this.wayAt(i).position !== end) continue;
      this.quality = this.wayAt(i).quality / <f64>this.typedCount;
      return Placement.Whole;
    }
    return this.ways.length > 0 ? Placement.Start : Placement.Apart;
  }

  @inline
  private wayAt(index: u32): Way {
    return changetype<Way>(this.ways.items.addressOf(index));
  }

  private passWord(index: u32): void {
    const word = this.words[index];
    for (let i: u32 = 0; i < this.ways.length; ) {
      const way = this.wayAt(i);
      if (way.word !== index) {
        i++;
        continue;
      }
      const position = way.position;
      const quality = way.quality;
      this.ways.items[i] = this.ways.pop();
      if (!word.isNeeded) this.reach(index + 1, position, quality);
      let form: WordForm | null = word.matched;
      while (form !== null) {
        this.take(form, index, position, quality);
        form = form.nextMatched;
      }
    }
  }

  private take(taken: WordForm, index: u32, position: u32, quality: f64): void {
    const form = taken.form;
    if (form.covers === 0) return;
    let at = taken.firstSpan;
    for (let high = taken.spanLimit; at < high; ) {
      const middle = (at + high) >> 1;
      if (spanAt(this.spans, middle).start < position) at = middle + 1;
      else high = middle;
    }
    for (; at < taken.spanLimit && spanAt(this.spans, at).start === position; at++) {
      this.reach(index + form.covers, spanAt(this.spans, at).end, quality + <f64>form.covers * form.quality);
    }
  }

  private reach(word: u32, position: u32, quality: f64): void {
    for (let i: u32 = 0; i < this.ways.length; i++) {
      const known = this.wayAt(i);
      if (known.word !== word || known.position !== position) continue;
      known.quality = max(known.quality, quality);
      return;
    }
    this.ways.reserve(1);
    const way = this.wayAt(this.ways.length++);
    way.word = word;
    way.position = position;
    way.quality = quality;
  }
}

export function newAlignment(words: List<Word>, spans: List<v128>): Alignment {
  const alignment = scratchRecord<Alignment>();
  alignment.words = words;
  alignment.spans = spans;
  alignment.ways = newList<v128>();
  for (let i: u32 = 0; i < words.length; i++) alignment.typedCount += <u32>(words[i].role !== Role.Hint);
  return alignment;
}
