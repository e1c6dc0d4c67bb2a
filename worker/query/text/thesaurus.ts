// Finds the keys of `synonyms` that typed words spell. A key is split and folded as typed text is, so "Wi-Fi" also
// applies to "wi fi".
import { MAX_TEXT_LENGTH } from '../../../wire/limits.js';
import type { Analyzer } from '../../text/analyzer.js';
import { unitsIn } from './stretches.js';
import { TermList } from './term-list.js';
import { swapsOf, type TypedWord } from './typed-word.js';

export interface SynonymMatch {
  /** How many typed words the key takes. */
  wordCount: number;
  synonyms: readonly string[];
  /** The roughest way in which a word met the key. */
  via: 'typed' | 'stem' | 'prefix' | 'typo';
}

/** The ways to meet a key, closest first. A roughness is a place in this list. */
const VIAS = ['typed', 'stem', 'prefix', 'typo'] as const;
const [TYPED, STEM, PREFIX, TYPO] = VIAS.keys();

/** One or two letters start too many keys to mean any of them. */
const SHORTEST_PREFIX = 3;
const MAX_MATCHES = 16;

/** The keys form a tree of words. It holds only strings, so it outlives the database whose analyzer made it. */
interface KeyWord {
  /** The terms from the root to here, with spaces between. */
  text: string;
  /** As the keys spell this word, since stemmers need the accents. */
  spellings: string[];
  /** If a key ends here. */
  synonyms: readonly string[] | undefined;
  next: NextWords | undefined;
}

/** The words that keys go on with at one place. Each look-up table is made when it is first needed. */
class NextWords {
  readonly byTerm = new Map<string, KeyWord>();
  private termList: TermList | undefined;
  private termsByStem: Map<string, string[]>[] | undefined;

  get terms(): TermList {
    this.termList ??= new TermList(this.byTerm.keys());
    return this.termList;
  }

  withStem(stem: string, language: number, analyzer: Analyzer): string[] {
    this.termsByStem ??= [];
    this.termsByStem[language] ??= this.groupByStem(language, analyzer);
    return this.termsByStem[language].get(stem) ?? [];
  }

  private groupByStem(language: number, analyzer: Analyzer): Map<string, string[]> {
    const groups = new Map<string, string[]>();
    for (const [term, { spellings }] of this.byTerm) {
      for (const spelling of spellings) {
        // Thousands of keys would only flush the cache of `stems`.
        for (const stem of analyzer.stemsToIndex(language, spelling)) {
          const group = groups.get(stem);
          if (group) group.push(term);
          else groups.set(stem, [term]);
        }
      }
    }
    return groups;
  }
}

interface Candidate {
  text: string;
  synonyms: readonly string[];
  wordCount: number;
  roughness: number;
}

/** The keys of one `synonyms` object, as one search of one database sees them. */
export class Thesaurus {
  constructor(
    private readonly firstWords: NextWords | undefined,
    private readonly analyzer: Analyzer,
    private readonly languages: number[],
  ) {}

  /** The keys that `words` start with, the closest and then the shortest first. */
  matchesAt(words: TypedWord[]): SynonymMatch[] {
    const candidates: Candidate[] = [];
    // "new york" means the city, and no longer what "new" means. A key that is only guessed at hides nothing.
    let leastWordCount = 0;
    const follow = (next: NextWords | undefined, depth: number, roughnessSoFar: number): void => {
      if (!next || depth === words.length) return;
      const wordCount = depth + 1;
      for (const [term, own] of this.termsMeeting(words[depth], next)) {
        const keyWord = next.byTerm.get(term);
        if (!keyWord) continue;
        const { text, synonyms } = keyWord;
        const roughness = Math.max(roughnessSoFar, own);
        if (synonyms) {
          candidates.push({ text, synonyms, wordCount, roughness });
          if (roughness <= STEM) leastWordCount = Math.max(leastWordCount, wordCount);
        }
        follow(keyWord.next, wordCount, roughness);
      }
    };
    follow(this.firstWords, 0, TYPED);
    return best(candidates.filter(({ wordCount }) => wordCount >= leastWordCount)).map(
      ({ wordCount, synonyms, roughness }) => ({ wordCount, synonyms, via: VIAS[roughness] }),
    );
  }

  /** Each with the least roughness by which `word` meets it. `next` need not have them all. */
  private termsMeeting(word: TypedWord, next: NextWords): Map<string, number> {
    const { term, written, isPrefix, maxEdits, swapsOnly } = word;
    const met = new Map([[term, TYPED]]);
    const add = (terms: string[], roughness: number): void => {
      for (const each of terms) if (!met.has(each)) met.set(each, roughness);
    };
    for (const language of this.languages) {
      for (const stem of this.analyzer.stems(language, written))
        add(next.withStem(stem, language, this.analyzer), STEM);
    }
    if (isPrefix && [...term].length >= SHORTEST_PREFIX) add(next.terms.startingWith(term), PREFIX);
    if (maxEdits > 0) add(swapsOnly ? swapsOf(term) : next.terms.within(maxEdits, term), TYPO);
    return met;
  }
}

function compare(a: Candidate, b: Candidate): number {
  return a.roughness - b.roughness || a.text.length - b.text.length || (a.text < b.text ? -1 : 1);
}

/** A prefix can meet thousands of keys, which are not worth sorting. */
function best(candidates: Candidate[]): Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates) {
    let at = kept.length;
    while (at > 0 && compare(candidate, kept[at - 1]) < 0) at--;
    if (at === MAX_MATCHES) continue;
    kept.splice(at, 0, candidate);
    if (kept.length > MAX_MATCHES) kept.pop();
  }
  return kept;
}

function treeOf(synonyms: Record<string, string[]>, analyzer: Analyzer): KeyWord {
  const root: KeyWord = { text: '', spellings: [], synonyms: undefined, next: undefined };
  for (const key of Object.keys(synonyms)) {
    let last = root;
    for (const { term, start, end } of unitsIn(key.slice(0, MAX_TEXT_LENGTH), analyzer)) {
      const spelling = key.slice(start, end);
      last.next ??= new NextWords();
      let word = last.next.byTerm.get(term);
      if (!word) {
        const text = last === root ? term : `${last.text} ${term}`;
        word = { text, spellings: [spelling], synonyms: undefined, next: undefined };
        last.next.byTerm.set(term, word);
      } else if (!word.spellings.includes(spelling)) word.spellings.push(spelling);
      last = word;
    }
    if (last !== root) last.synonyms = last.synonyms?.concat(synonyms[key]) ?? synonyms[key];
  }
  return root;
}

const trees = new WeakMap<Record<string, string[]>, KeyWord>();

/** The work on the keys is done once for each `synonyms` object, which must not change afterwards. */
export function thesaurusOf(synonyms: Record<string, string[]>, analyzer: Analyzer, languages: number[]): Thesaurus {
  const tree = trees.get(synonyms) ?? treeOf(synonyms, analyzer);
  trees.set(synonyms, tree);
  return new Thesaurus(tree.next, analyzer, languages);
}
