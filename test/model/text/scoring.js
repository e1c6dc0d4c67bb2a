// The formula of `searchText`.
import { sum } from '../model.js';
import { isAllowed } from './matching.js';
import { remembered } from './patterns.js';

const K1 = 1.2;
const B = 0.75;
const PROXIMITY_BONUS = 0.3;

const between = (low, high) => (strength) => low + ((high - low) * strength) / (1 + strength);

/** From the strength of a match to its score. */
const TIERS = {
  exact: (strength) => 0.4 + strength,
  related: (strength) => 0.38 + 0.96 * strength,
  relatedAlone: between(0.33, 0.4),
  longer: between(0.22, 0.33),
  typo1: between(0.16, 0.22),
  typo1Longer: between(0.11, 0.16),
  typo2: between(0.07, 0.11),
  typo2Longer: between(0.04, 0.07),
};
const TIERS_THAT_SET_RARITY = ['exact', 'related', 'relatedAlone'];

export class Scoring {
  /** `texts` are all the live documents, analyzed: no filter changes a statistic. */
  constructor(properties, texts, spec) {
    this.properties = properties;
    this.texts = texts;
    this.spec = spec;
  }

  /** `words` are those that made the document match. */
  score(words, tokens) {
    const matches = new Map(words.map((word) => [word, this.bestMatch(word, tokens)]));
    const bonus = (word) =>
      matches.has(word.near) ? proximityBonus(word, matches.get(word), matches.get(word.near)) : 0;
    return sum(words.map((word) => matches.get(word).score + bonus(word)));
  }

  /** The first of the forms that score best. A token occurs once for each pattern of a form that accepts it. */
  bestMatch(word, tokens) {
    const matches = word.forms.map(({ tier, patterns }) => {
      const occurrences = patterns.flatMap(({ accepts }) => tokens.filter(accepts));
      const strength = this.strength(occurrences.filter(({ stretch }) => isAllowed(this.spec, word, stretch)));
      return { occurrences, score: strength > 0 ? word.weight * this.rarity(word) * TIERS[tier](strength) : 0 };
    });
    return matches.reduce((best, match) => (match.score > best.score ? match : best));
  }

  /** BM25 without its inverse frequency, for each property by itself. */
  strength(occurrences) {
    const saturation = (stretch) => {
      const f = occurrences.filter((token) => token.stretch === stretch).length;
      const relativeLength = stretch.length / this.averageLength(stretch.property);
      return (f * (K1 + 1)) / (f + K1 * (1 - B + B * relativeLength));
    };
    const stretches = [...new Set(occurrences.map(({ stretch }) => stretch))];
    return sum(stretches.map((stretch) => this.weight(stretch.property) * saturation(stretch)));
  }

  /** Over the documents of the type that have words in the property. */
  averageLength = remembered((property) => {
    const lengths = [];
    for (const { stretches } of this.texts) {
      for (const stretch of stretches) if (stretch.property === property) lengths.push(stretch.length);
    }
    return sum(lengths) / lengths.length;
  });

  weight = remembered(({ schemaType, path }) => {
    const given = (name) => this.spec.propertyWeights?.[schemaType]?.[name] ?? 1;
    const siblings = this.properties.filter((other) => other.schemaType === schemaType);
    return given(path) / Math.max(...siblings.map((other) => given(other.path)));
  });

  /** A word is as rare as the commonest of itself, its stems and its synonyms. */
  rarity = remembered(({ forms }) => {
    const countOf = ({ patterns, counted = patterns[0] }) =>
      this.texts.filter(({ tokens }) => tokens.some(counted.accepts)).length;
    const n = Math.max(...forms.filter(({ tier }) => TIERS_THAT_SET_RARITY.includes(tier)).map(countOf));
    return Math.log(1 + (this.texts.length - n + 0.5) / (n + 0.5));
  });
}

/** The nearest occurrences count, also in properties that `filterProperties` leaves out. */
function proximityBonus(word, later, earlier) {
  const typed = word.position - word.near.position;
  const slips = later.occurrences.flatMap((b) =>
    earlier.occurrences.map((a) => Math.abs(b.position - a.position - typed)),
  );
  return (PROXIMITY_BONUS * Math.min(later.score, earlier.score)) / (1 + Math.min(...slips));
}
