// Checks hits against the text itself. Tokenizers differ at apostrophes, digits and accents, so a hit is right if
// some reasonable way to split its text matches; a query's `leastHits` counts the documents that match under all.
import { PAGE_SIZE, type Query } from './queries.js';
import type { Corpus, Row } from './texts.js';

const WORD_PATTERNS = [
  /[a-z]+/g,
  /[\p{L}\p{N}]+/gu,
  /[\p{L}\p{N}]+(?:['._-]+[\p{L}\p{N}]+)*/gu,
  /[^\s\p{P}]+/gu,
  /\S+/g,
];

const WORD_PART = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{N}+/gu;

export class Checker {
  private readonly fields: string[];
  private readonly documents: Map<string, Row>;
  private readonly readings = new Map<string, string>();

  constructor({ fields, documents }: Corpus) {
    this.fields = fields;
    this.documents = new Map(documents.map((document) => [document.id, document]));
  }

  /** One sentence for each wrong answer. `answers` may stop before `queries` does. */
  problems(queries: Query[], answers: string[][], { wordsMatchAsPrefixes = false } = {}): string[] {
    return answers.flatMap((ids, i) => {
      const problem = this.problem(queries[i], ids, wordsMatchAsPrefixes);
      return problem ? [`${queries[i].shape} "${queries[i].words.join(' ')}" ${problem}`] : [];
    });
  }

  private problem(query: Query, ids: string[], wordsMatchAsPrefixes: boolean): string | undefined {
    if (new Set(ids).size < ids.length) return 'returned a document twice';
    if (ids.length < query.leastHits || ids.length > PAGE_SIZE) {
      return `returned ${ids.length} hits, not ${query.leastHits} to ${PAGE_SIZE}`;
    }
    const stranger = ids.find((id) => !this.matches(id, query, wordsMatchAsPrefixes));
    return stranger === undefined ? undefined : `returned ${stranger}, which does not match`;
  }

  private matches(id: string, { shape, words }: Query, wordsMatchAsPrefixes: boolean): boolean {
    const document = this.documents.get(id);
    if (!document) return false;
    const readings = this.readingsOf(document);
    const endsInPrefix = shape === 'prefix' || shape === 'keystroke';
    const isPrefix = (i: number) => wordsMatchAsPrefixes || (endsInPrefix && i === words.length - 1);
    const has = (text: string, i = 0) => readings.includes(isPrefix(i) ? ` ${text}` : ` ${text} `);
    if (shape === 'phrase') return has(words.join(' '));
    if (shape === 'typo') return has(words[0]) || readings.split(' ').some((word) => isOneEditAway(word, words[0]));
    if (shape === 'keystroke') return words.every((word, i) => has(word, i) || this.hasRespaced(document, words, i));
    return shape === 'or' ? words.some(has) : words.every(has);
  }

  /** A search box also finds a word that is written apart, or as one with its neighbours, or as a part of another. */
  private hasRespaced(document: Row, words: string[], index: number): boolean {
    const pieces = this.fields.flatMap((field) => document[field].match(WORD_PART) ?? []);
    const spaced = ` ${pieces.join(' ').toLowerCase()} `;
    const ends = words.map((_, i) => i + 1);
    return ends.slice(0, index + 1).some((afterFirst) =>
      ends.slice(index).some((end) => {
        const letters = [...words.slice(afterFirst - 1, end).join('')].join(' ?');
        return new RegExp(` ${letters}${end === words.length ? '' : ' '}`).test(spaced);
      }),
    );
  }

  /** Each field, with and without its accents, split in each way: a line of words with spaces around them. */
  private readingsOf(document: Row): string {
    let readings = this.readings.get(document.id);
    if (readings === undefined) {
      const texts = this.fields.flatMap((field) => {
        const text = document[field].toLowerCase();
        return [text, text.normalize('NFKD').replace(/[\p{M}\p{Cf}]/gu, '')];
      });
      const lines = [...new Set(texts)].flatMap((text) => WORD_PATTERNS.map((word) => text.match(word) ?? []));
      readings = lines.map((words) => ` ${words.join(' ')} `).join('\n');
      this.readings.set(document.id, readings);
    }
    return readings;
  }
}

/** A letter added, dropped or changed, or two neighbours swapped. */
function isOneEditAway(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restsAgree = (skipA: number, skipB: number) => a.slice(at + skipA) === b.slice(at + skipB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && restsAgree(2, 2);
  return restsAgree(1, 1) || restsAgree(1, 0) || restsAgree(0, 1) || isSwap;
}
