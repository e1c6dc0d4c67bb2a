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
    const isPrefix = wordsMatchAsPrefixes || shape === 'prefix';
    const has = (text: string) => readings.includes(isPrefix ? ` ${text}` : ` ${text} `);
    if (shape === 'phrase') return has(words.join(' '));
    if (shape === 'typo') return has(words[0]) || readings.split(' ').some((word) => isOneEditAway(word, words[0]));
    return shape === 'or' ? words.some(has) : words.every(has);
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
