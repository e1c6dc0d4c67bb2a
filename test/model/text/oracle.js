// What `searchText` should answer, worked out from the live documents alone. It shares no code with the engine.
import { passesFilters } from '../model.js';
import { highlightsOf } from './highlights.js';
import { matchedWords } from './matching.js';
import { meaningOf } from './meaning.js';
import { remembered } from './patterns.js';
import { Scoring } from './scoring.js';
import { analyze, indexedProperties } from './values.js';

export class TextOracle {
  /** `filters` has a test of a document and its tokens for each query that is used as a `filter`. */
  constructor(schemas, filters = {}) {
    const properties = indexedProperties(schemas);
    this.properties = properties;
    this.filters = filters;
    this.traits = {
      isEnglish: properties.some(({ language }) => language === 'en'),
      verbatimPaths: properties.filter(({ tokenizer }) => tokenizer === 'verbatim').map(({ path }) => path),
    };
    this.textOf = remembered((document) => analyze(document, properties), new WeakMap());
  }

  /** The matches among the live `documents`, in no order. */
  search(documents, text, spec) {
    const tree = meaningOf(text, spec, this.traits);
    const scoring = new Scoring(this.properties, documents.map(this.textOf), spec);
    return documents.flatMap((document) => {
      const { tokens } = this.textOf(document);
      if (!passesFilters(spec, document)) return [];
      if (spec.filter && !this.filters[spec.filter](document, tokens, spec)) return [];
      const words = matchedWords(tree, tokens, spec);
      return words ? [{ document, signal: scoring.score(words, tokens) }] : [];
    });
  }

  matchInfos(document, text, spec) {
    return highlightsOf(meaningOf(text, spec, this.traits), this.textOf(document).values, spec);
  }
}
