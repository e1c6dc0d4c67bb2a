// Takes the spec of `searchText` as it is when the call is made. Copying and encoding thousands of synonyms would cost
// far more than the search, so a copy that still equals them is used again.
import { settle } from '../../wire/parcel/remembered.js';
import { isPlainRecord, setOwn } from '../../wire/parcel/types.js';
import type { TextSearchSpec } from '../../wire/specs.js';
import { copyArgument } from '../options.js';

type Synonyms = Record<string, string[]>;

class SynonymsCopy {
  readonly synonyms: Synonyms;
  /** Each key, the length of its list, and the list's items. One array is the least memory to read in a comparison. */
  private readonly outline: unknown[] = [];

  constructor(original: Synonyms) {
    this.synonyms = copyArgument(original);
    settle(this.synonyms);
    // Nothing has been checked yet: the codec does that.
    for (const key in this.synonyms) {
      const list = this.synonyms[key];
      this.outline.push(key, lengthOf(list));
      if (!Array.isArray(list)) this.outline.push(list);
      else for (const item of list) this.outline.push(item);
    }
  }

  /** Unlike `===`, `Object.is` does not visit a string to find that it is the very same one. */
  equals(other: Synonyms): boolean {
    const { outline } = this;
    let at = 0;
    for (const key in other) {
      const list = other[key];
      if (!Object.is(key, outline[at++]) || lengthOf(list) !== outline[at++]) return false;
      if (Array.isArray(list)) {
        for (let i = 0; i < list.length; i++) if (!Object.is(list[i], outline[at++])) return false;
      } else if (list !== outline[at++]) return false;
    }
    return at === outline.length;
  }
}

function lengthOf(list: unknown): number {
  return Array.isArray(list) ? list.length : -1;
}

/** A getter can answer differently even when its object is frozen, and so can a property that is inherited. */
function cannotChange(synonyms: Synonyms): boolean {
  if (!Object.isFrozen(synonyms)) return false;
  for (const key in synonyms) {
    const list = Object.getOwnPropertyDescriptor(synonyms, key)?.value;
    if (!list || !Object.isFrozen(list)) return false;
  }
  return true;
}

const copies = new WeakMap<Synonyms, { copy: SynonymsCopy; isFinal: boolean }>();
/** For a caller that builds an equal object for each search. */
let latest: SynonymsCopy | undefined;

function copySynonyms(synonyms: Synonyms): Synonyms {
  const known = copies.get(synonyms);
  if (known?.isFinal) return known.copy.synonyms;
  const kept = known?.copy ?? latest;
  latest = kept?.equals(synonyms) ? kept : new SynonymsCopy(synonyms);
  copies.set(synonyms, { copy: latest, isFinal: cannotChange(synonyms) });
  return latest.synonyms;
}

export function copyTextSpec(spec: TextSearchSpec | undefined): TextSearchSpec | undefined {
  const synonyms = spec?.synonyms;
  if (!isPlainRecord(synonyms) || !isPlainRecord(spec)) return copyArgument(spec);
  const copy: Record<string, unknown> = {};
  for (const key in spec) setOwn(copy, key, key === 'synonyms' ? copySynonyms(synonyms) : copyArgument(spec[key]));
  return copy;
}
