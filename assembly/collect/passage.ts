// Chooses the match of a field around which a snippet shows most of the typed words, from their positions alone.
import { Run } from '../match/run';
import { List, newList, scratchRecord, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Word, wordsOf } from '../score/text/words';
import { Occurrences } from './occurrences';

/** With the space after it. */
const CODE_POINTS_PER_WORD: u32 = 6;
/** Of equal passages the first is best, in whatever order their words were added up. */
const ROUNDING: f64 = 1e-12;

@unmanaged
export class Passages {
  occurrences: Occurrences;
  words: List<Word>;
  /** How many positions a snippet shows on either side of its match. */
  reach: u32;
  /** By word: what it adds to the passage that is being weighed. Otherwise all zeros. */
  worths: Slice<f64>;
  /** The first occurrence at each of the field's positions that a match takes up. Each may become a mark. */
  places: List<u32>;
  /** The position of the match that was chosen last. */
  bestPosition: u32;

  /** Returns the occurrence to begin with, so that `limit` matches take in the best passage. The field has some. */
  choose(field: u32, limit: u32): u32 {
    const occurrences = this.occurrences;
    const places = this.places;
    this.listPlaces(field);
    let best: u32 = 0;
    let bestWorth: f64 = 0;
    for (let i: u32 = 0; i < places.length; i++) {
      if (occurrences.continuesAt(places[i])) continue;
      const worth = this.worthAround(places[i]);
      if (worth <= bestWorth * (1 + ROUNDING)) continue;
      best = i;
      bestWorth = worth;
    }
    this.bestPosition = occurrences.positionAt(places[best]);
    let end = best + 1;
    while (end < places.length && this.isNear(places[best], places[end])) end++;
    let first = end > limit ? min(end - limit, best) : 0;
    while (occurrences.continuesAt(places[first])) first++;
    return places[first];
  }

  private listPlaces(field: u32): void {
    const occurrences = this.occurrences;
    const places = this.places;
    places.length = 0;
    for (let i: u32 = 0, last = u32.MAX_VALUE; i < occurrences.count; i++) {
      if (occurrences.valueAt(i).field !== field || occurrences.positionAt(i) === last) continue;
      last = occurrences.positionAt(i);
      places.push(i);
    }
  }

  private distance(a: u32, b: u32): u32 {
    return <u32>abs(<i32>(this.occurrences.positionAt(a) - this.occurrences.positionAt(b)));
  }

  private isNear(a: u32, b: u32): bool {
    return this.occurrences.valueAt(a) === this.occurrences.valueAt(b) && this.distance(a, b) <= this.reach;
  }

  /** Each word counts once, by its best match, and down to half at the snippet's edge. */
  private worthAround(centre: u32): f64 {
    const occurrences = this.occurrences;
    const worths = this.worths;
    let first = centre;
    while (first > 0 && this.isNear(centre, first - 1)) first--;
    let limit = first;
    for (; limit < occurrences.count && this.isNear(centre, limit); limit++) {
      const finder = occurrences.finderAt(limit);
      const word = finder.word.clause.scoredIndex;
      const nearness = 1 - <f64>this.distance(centre, limit) / <f64>(2 * this.reach);
      worths[word] = max(worths[word], this.words[word].share * finder.form.quality * nearness);
    }
    let sum: f64 = 0;
    for (let i = first; i < limit; i++) {
      const word = occurrences.finderAt(i).word.clause.scoredIndex;
      sum += worths[word];
      worths[word] = 0;
    }
    return sum;
  }
}

/** `snippetSize` is in code points. */
export function newPassages(run: Run, occurrences: Occurrences, snippetSize: u32): Passages {
  const passages = scratchRecord<Passages>();
  passages.occurrences = occurrences;
  passages.words = wordsOf(run);
  passages.reach = max<u32>(1, snippetSize / (2 * CODE_POINTS_PER_WORD));
  passages.worths = zeroedSlice<f64>(passages.words.length);
  passages.places = newList<u32>();
  return passages;
}
