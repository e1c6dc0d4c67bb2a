// Checks hits against the text itself. Tokenizers differ at apostrophes, digits and accents, so a hit is right if
// some reasonable way to split its text matches; a query's `leastHits` counts the documents that match under all.
import { PAGE_SIZE } from './queries.js';

const WORD_PATTERNS = [
  /[a-z]+/g,
  /[\p{L}\p{N}]+/gu,
  /[\p{L}\p{N}]+(?:['._-]+[\p{L}\p{N}]+)*/gu,
  /[^\s\p{P}]+/gu,
  /\S+/g,
];

export class Checker {
  constructor({ fields, documents }) {
    this.fields = fields;
    this.documents = new Map(documents.map((document) => [document.id, document]));
    this.readings = new Map();
  }

  /** One sentence for each wrong answer. `answers` may stop before `queries` does. */
  problems(queries, answers, { wordsMatchAsPrefixes = false } = {}) {
    return answers.flatMap((ids, i) => {
      const problem = this.problem(queries[i], ids, wordsMatchAsPrefixes);
      return problem ? [`${queries[i].shape} "${queries[i].words.join(' ')}" ${problem}`] : [];
    });
  }

  problem(query, ids, wordsMatchAsPrefixes) {
    if (new Set(ids).size < ids.length) return 'returned a document twice';
    if (ids.length < query.leastHits || ids.length > PAGE_SIZE) {
      return `returned ${ids.length} hits, not ${query.leastHits} to ${PAGE_SIZE}`;
    }
    const stranger = ids.find((id) => !this.documents.has(id) || !this.matches(id, query, wordsMatchAsPrefixes));
    return stranger === undefined ? undefined : `returned ${stranger}, which does not match`;
  }

  matches(id, { shape, words }, wordsMatchAsPrefixes) {
    const readings = this.readingsOf(id);
    const endsInPrefix = shape === 'prefix' || shape === 'keystroke';
    const isPrefix = (i) => wordsMatchAsPrefixes || (endsInPrefix && i === words.length - 1);
    const has = (text, i = 0) => readings.includes(isPrefix(i) ? ` ${text}` : ` ${text} `);
    if (shape === 'phrase') return has(words.join(' '));
    if (shape === 'typo') return has(words[0]) || readings.split(' ').some((word) => isOneEditAway(word, words[0]));
    return shape === 'or' ? words.some(has) : words.every(has);
  }

  /** Each field, with and without its accents, split in each way: a line of words with spaces around them. */
  readingsOf(id) {
    if (!this.readings.has(id)) {
      const texts = this.fields.flatMap((field) => {
        const text = this.documents.get(id)[field].toLowerCase();
        return [text, text.normalize('NFKD').replace(/[\p{M}\p{Cf}]/gu, '')];
      });
      const lines = [...new Set(texts)].flatMap((text) => WORD_PATTERNS.map((word) => text.match(word) ?? []));
      this.readings.set(id, lines.map((words) => ` ${words.join(' ')} `).join('\n'));
    }
    return this.readings.get(id);
  }
}

/** A letter added, dropped or changed, or two neighbours swapped. */
function isOneEditAway(a, b) {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restsAgree = (skipA, skipB) => a.slice(at + skipA) === b.slice(at + skipB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && restsAgree(2, 2);
  return restsAgree(1, 1) || restsAgree(1, 0) || restsAgree(0, 1) || isSwap;
}
