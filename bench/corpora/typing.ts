// Keystrokes on a corpus, and the check of what a search box shows for them. The engines stem and forgive typos in
// different ways, so a hit is right if its text has something that resembles each word.
import lunr from 'lunr';
import { stem } from 'porter2';
import type { Hit, Screen } from '../boxes/types.js';
import { PAGE_SIZE, QuerySource } from './queries.js';
import type { Corpus, Row } from './texts.js';

export interface Keystroke {
  typed: string;
  /** The number of documents that have the words under any tokenizer, with the last one whole or as a prefix. */
  sure: { whole: number; prefix: number };
}

/** How an engine's screens are to be read. */
export interface Manner {
  marks?: 'html' | 'plain';
  /** A stemmed prefix misses words: "runn" does not find "running", which is indexed as "run". */
  stemsPrefixes?: boolean;
}

/** Fondant's function words that are not among Lunr's stop words. A hit may lack either kind. */
const FURTHER_STOP_WORDS = new Set(
  `those each both such anyone anything without onto over under between through during before upon within whether very
  being having shall`.split(/\s+/),
);
const ENDINGS =
  `able alize ance ation ative ator ed ence es ful ibility ible ical ied ies ility ing ion ional ism ition ity
  ive ize ly ment ness ous`.split(/\s+/);
const MARK = /<mark>(.*?)<\/mark>/gs;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };

export class Typing {
  readonly keystrokes: Keystroke[];
  private readonly corpus: Corpus;
  private readonly documents: Map<string, Row>;

  constructor(corpus: Corpus, count: number) {
    this.corpus = corpus;
    this.documents = new Map(corpus.documents.map((document) => [document.id, document]));
    const source = new QuerySource(corpus);
    this.keystrokes = source.drawKeystrokes(count).map((typed) => {
      const [whole, prefix] = (['and', 'prefix'] as const).map(
        (shape) => source.sureMatches(shape, typed.split(' ')).length,
      );
      return { typed, sure: { whole, prefix } };
    });
  }

  /** One sentence for each wrong screen. */
  problems(keystrokes: Keystroke[], screens: Screen[], manner: Manner): string[] {
    return screens.flatMap((screen, i) => {
      const problem = this.problem(keystrokes[i], screen, manner);
      return problem ? [`"${keystrokes[i].typed}" ${problem}`] : [];
    });
  }

  private problem({ typed, sure }: Keystroke, { hits, total }: Screen, manner: Manner): string | undefined {
    const least = manner.stemsPrefixes ? sure.whole : sure.prefix;
    if (total < least) return `has a total of ${total}, not ${least} or more`;
    if (hits.length !== Math.min(PAGE_SIZE, total)) return `returned ${hits.length} hits of ${total}`;
    if (new Set(hits.map(({ id }) => id)).size < hits.length) return 'returned a document twice';
    for (const hit of hits) {
      const fault = this.faultOf(hit, typed.split(' '), manner);
      if (fault) return `returned ${hit.id}, which ${fault}`;
    }
    return undefined;
  }

  private faultOf({ id, length, marked }: Hit, words: string[], { marks }: Manner): string | undefined {
    const document = typeof id === 'number' ? this.corpus.documents[id] : this.documents.get(id);
    if (!document) return 'does not exist';
    const [title, body] = this.corpus.fields.map((field) => document[field]);
    if (length !== title.length + body.length) return 'is not whole';
    const missing = missingWords(words, [title, body]);
    if (missing.length === words.length || !missing.every(isStopWord)) return `lacks "${missing.join(' ')}"`;
    if (!marks) return undefined;

    const textOf = (html: string) => {
      const text = html.replace(MARK, '$1');
      return marks === 'html' ? text.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name]) : text;
    };
    if (!marked || textOf(marked[0]) !== title || !body.includes(textOf(marked[1]))) return 'shows another text';
    const matches = marked.flatMap((html) => [...html.matchAll(MARK)].map(([, match]) => lettersOf(textOf(match))));
    if (matches.length === 0) return 'has no mark';
    // Engines also fold letters that Unicode does not decompose, such as "ƃ", so those are not judged.
    const stranger = matches
      .filter((match) => /^[a-z0-9]*$/.test(match))
      .find((match) => !isPieceOf(match, words.join('')) && !words.some((word) => resembles(match, word)));
    return stranger === undefined ? undefined : `marks "${stranger}"`;
  }
}

function isStopWord(word: string): boolean {
  return FURTHER_STOP_WORDS.has(word) || !lunr.stopWordFilter(new lunr.Token(word, {}));
}

/** Without spaces and punctuation, since a search box finds words that are written apart or as one. */
function lettersOf(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');
}

function missingWords(words: string[], texts: string[]): string[] {
  // Nearly all are there as they were typed, which spares reading long texts closely.
  const unseen = words.filter((word) => !texts.some((text) => text.includes(word)));
  const letters = unseen.length > 0 ? lettersOf(texts.join('')) : '';
  return unseen.filter((word) => !resembles(letters, word));
}

/** "ice" is a piece of "icecre", and so is "cream", which finishes it. */
function isPieceOf(match: string, typed: string): boolean {
  return typed.includes(match) || [...typed].some((_, at) => match.startsWith(typed.slice(at)));
}

/** Whether `letters` have the word's root somewhere, or the word with as many typos as its length allows. */
function resembles(letters: string, word: string): boolean {
  if (letters.includes(word) || [word, ...completionsOf(word)].some((form) => letters.includes(rootOf(form))))
    return true;
  return leastTypos(letters, word) <= (word.length >= 9 ? 2 : Number(word.length >= 4));
}

/** "lookin" may be on the way to "looking", and so finds "looks". */
function completionsOf(word: string): string[] {
  return ENDINGS.flatMap((ending) =>
    [...ending].flatMap((_, at) => (at > 0 && word.endsWith(ending.slice(0, at)) ? word + ending.slice(at) : [])),
  );
}

/** What all forms of a word start with, under both of Porter's stemmers. */
function rootOf(word: string): string {
  const stems = [stem(word), lunr.stemmer(new lunr.Token(word, {})).toString()];
  let root = word;
  while (!stems.every((each) => each.startsWith(root))) root = root.slice(0, -1);
  // As in "hope" and "hoping", or "try" and "tried".
  return root.replace(/(?<=.)(ie|[eiy])$/, '');
}

/** The fewest edits that make `word` a part of `letters`. Swapping two neighbours is one. */
function leastTypos(letters: string, word: string): number {
  let earlier: number[] = [];
  let last = Array.from({ length: word.length + 1 }, (_, i) => i);
  let least = word.length;
  for (let at = 0; at < letters.length; at++) {
    const row = [0];
    for (let i = 0; i < word.length; i++) {
      const isSwap = i > 0 && word[i] === letters[at - 1] && word[i - 1] === letters[at];
      const changed = last[i] + Number(word[i] !== letters[at]);
      row.push(Math.min(changed, last[i + 1] + 1, row[i] + 1, isSwap ? earlier[i - 1] + 1 : changed));
    }
    least = Math.min(least, row[word.length]);
    [earlier, last] = [last, row];
  }
  return least;
}
