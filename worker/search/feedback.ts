// Relevance feedback for a long text of which any word will do. The words that its best documents share become hints,
// which reorder the matches and add none. It is the relevance model of Lavrenko and Croft, with documents weighted by rank.
import { readUtf8 } from '../../wire/parcel/utf8.js';
import { PatternKind, Role } from '../core/abi.generated.js';
import type { Pattern } from '../core/plan.js';
import { addRoute, type Routes, walk } from '../documents/routes.js';
import type { SearchIndex } from '../index/search-index.js';
import { AS_TYPED, anyOf, form, pattern, type Text, word } from '../query/condition.js';
import { Tokenizer, TokenKind } from '../text/analyzer.js';
import { isFunctionWord } from '../text/languages.js';
import type { Planner } from './planner.js';

export const FEEDBACK_DOCUMENTS = 10;
const MAX_HINTS = 20;
/** The hints together weigh this much of the main words. */
const HINT_SHARE = 0.75;
/** Only the start of a long document is read. */
const READ_BYTES_PER_FIELD = 4096;
const HINT = /^\p{L}{3,}$/u;

interface Candidate {
  pattern: Pattern;
  /** Its share of each document's words, over the document's rank, summed. */
  weight: number;
  documentCount: number;
  lastDoc: number;
}

export function wantsFeedback({ match, isProse }: Text): boolean {
  return isProse && match === 'any';
}

/** `best` are the first documents for the text as it is. */
export function withHints(text: Text, best: number[], index: SearchIndex, planner: Planner): Text {
  const candidates = new Map<string, Candidate>();
  const allowedFields = planner.allowedFields(undefined);
  for (const [place, doc] of best.entries()) {
    const { patterns, wordCount } = readWords(doc, index, allowedFields);
    for (const pattern of patterns) {
      const key = `${pattern.text} ${pattern.derivation}`;
      const candidate = candidates.get(key) ?? { pattern, weight: 0, documentCount: 0, lastDoc: -1 };
      candidates.set(key, candidate);
      candidate.weight += 1 / wordCount / (place + 1);
      candidate.documentCount += Number(candidate.lastDoc !== doc);
      candidate.lastDoc = doc;
    }
  }
  const hints = [...candidates]
    .filter(([, { documentCount }]) => documentCount > 1)
    .map(([key, { pattern, weight }]) => ({
      key,
      pattern,
      weight,
      worth: Math.fround(weight * planner.builder.rarityOf(pattern)),
    }))
    .sort((a, b) => b.worth - a.worth || (a.key < b.key ? -1 : 1))
    .slice(0, MAX_HINTS);
  const mainCount = text.words.filter(({ role }) => role === Role.Main).length;
  const scale = (HINT_SHARE * mainCount) / hints.reduce((sum, { weight }) => sum + weight, 0);
  const words = hints.map(({ pattern, weight }) =>
    word([form(AS_TYPED, anyOf([pattern]))], weight * scale, 0, undefined, Role.Hint),
  );
  return { ...text, words: [...text.words, ...words] };
}

/** A pattern for each occurrence of a word that could be a hint: its stem, where its property has a language. */
function readWords(doc: number, { catalog, core, schema }: SearchIndex, allowedFields: Uint8Array | undefined) {
  const patterns: Pattern[] = [];
  let wordCount = 0;
  const routes: Routes = new Map();
  for (const { id, path, tokenizer, language } of schema.types[core.documents.typeOf(doc)].fields.values()) {
    if (tokenizer === Tokenizer.Verbatim || allowedFields?.[id] === 0) continue;
    let room = READ_BYTES_PER_FIELD;
    addRoute(routes, path, ({ bytes, start, size }) => {
      const text = readUtf8(bytes, start, cutLength(bytes, start, size, room));
      room = Math.max(0, room - size);
      for (const { term, start, end, kind } of core.analyzer.tokens(text)) {
        if (kind !== TokenKind.Word && kind !== TokenKind.Part) continue;
        wordCount++;
        if (!HINT.test(term) || (language && isFunctionWord(language, term))) continue;
        patterns.push(
          pattern(
            language ? core.analyzer.stems(language, text.slice(start, end))[0] : term,
            PatternKind.Whole,
            language,
          ),
        );
      }
    });
  }
  const { fields, legend } = catalog.body(doc);
  walk(fields, legend, routes);
  return { patterns, wordCount };
}

/** At most `room`, and not inside a character. */
function cutLength(bytes: Uint8Array, start: number, size: number, room: number): number {
  let length = Math.min(size, room);
  while (length < size && (bytes[start + length] & 0xc0) === 0x80) length--;
  return length;
}
