// What `searchText` should answer, worked out from the live documents alone. It shares no code with the engine.
import { ordered, passesFilters } from '../model.js';
import { hintsFor } from './feedback.js';
import { highlightsOf } from './highlights.js';
import { Matching } from './matching.js';
import { meaningOf } from './meaning.js';
import { Relevance, withShares } from './relevance.js';
import { remembered } from './remembered.js';
import { scoreOf, signalOf } from './scoring.js';
import { indexedProperties, valuesOf } from './values.js';

export class TextOracle {
  /** `filters` has a test of a document and its values for each query that is used as a `filter`. */
  constructor(schemas, filters = {}) {
    const properties = indexedProperties(schemas);
    this.properties = properties;
    this.filters = filters;
    this.traits = {
      isEnglish: properties.some(({ language }) => language === 'en'),
      hasVerbatim: properties.some(({ tokenizer }) => tokenizer === 'verbatim'),
      paths: properties.filter(({ type }) => type === 'string').map(({ path }) => path),
    };
    this.valuesOf = remembered((document) => valuesOf(document, properties), new WeakMap());
  }

  /** `documents` are the live ones. */
  search(documents, text, spec) {
    return new Search(this, documents, text, spec);
  }
}

class Search {
  constructor(oracle, documents, text, spec) {
    const all = documents.map(oracle.valuesOf);
    const hasTermStarting = (start) =>
      all.some((values) => values.some(({ tokens }) => tokens.some(({ term }) => term.startsWith(start))));
    this.oracle = oracle;
    this.documents = documents;
    this.spec = spec;
    this.meaning = meaningOf(text, spec, { ...oracle.traits, hasTermStarting });
    this.matching = new Matching(all, spec);
    this.relevance = new Relevance(oracle.properties, all, spec);
  }

  /** Each `{ document, score, signal }`, in no order. */
  matches() {
    const { words, match, isProse } = this.meaning;
    const documents = this.matchingDocuments();
    const matches = this.scored(documents, words);
    if (!isProse || match !== 'any') return matches;
    const ranked = ordered(matches, {}).map(({ document }) => this.oracle.valuesOf(document));
    return this.scored(documents, [...words, ...hintsFor(words, ranked, this.matching)]);
  }

  matchInfos(document) {
    const values = this.oracle.valuesOf(document);
    return highlightsOf(this.withMatches(withShares(this.meaning.words, this.matching), values), values, this.spec);
  }

  matchingDocuments() {
    const { spec, oracle } = this;
    const { words, excluded, match } = this.meaning;
    const countIn = (document, some) =>
      some.filter((word) => this.matching.matchesOf(word, oracle.valuesOf(document)).length > 0).length;
    const allowed = this.documents.filter(
      (document) =>
        passesFilters(spec, document) &&
        (!spec.filter || oracle.filters[spec.filter](document, oracle.valuesOf(document), spec)) &&
        countIn(document, excluded) === 0,
    );
    if (words.length === 0) return allowed;
    const main = words.filter(({ role }) => role === 'main');
    const counts = allowed.map((document) => countIn(document, main));
    const least = { all: main.length, any: 1, most: Math.max(1, ...counts) }[match];
    return allowed.filter((_, i) => counts[i] >= least);
  }

  scored(documents, words) {
    const shared = withShares(words, this.matching);
    return documents.map((document) => {
      const values = this.oracle.valuesOf(document);
      const score = scoreOf(this.withMatches(shared, values), values, this.meaning, this.relevance);
      return { document, score, signal: signalOf(score, document) };
    });
  }

  withMatches(words, values) {
    return words.map((word) => ({ ...word, matches: this.matching.matchesOf(word, values) }));
  }
}
