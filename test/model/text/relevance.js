// The fraction of a score: BM25F, and a bonus for neighbours that stand as they were typed.
import { sum } from '../model.js';
import { remembered } from './remembered.js';

const K1 = 1.5;
const B = 0.75;
const FURTHER_VALUES = 0.1;
const PROXIMITY_BONUS = 0.3;
const MOST_SLIP = 8;
/** Numbers that differ by less were only added up in another order. */
export const NOISE = 1e-12;

const distinct = (items) => [...new Set(items)];

/** The words, each with its `share` of the text. */
export function withShares(words, matching) {
  const worths = words.map((word) => word.weight * matching.rarityOf(word));
  return words.map((word, i) => ({ ...word, share: worths[i] / sum(worths) }));
}

export class Relevance {
  /** `documents` are all the live ones, as lists of their values. */
  constructor(properties, documents, spec) {
    this.properties = properties;
    this.documents = documents;
    this.spec = spec;
  }

  /** Each word comes with its `matches` in one document. */
  of(words) {
    const best = words.map((word) => ({ ...word, ...this.strongestMatch(word) }));
    const main = best.filter(({ role }) => role === 'main');
    const bonuses = main.slice(1).map((later, i) => proximityBonus(main[i], later));
    return (sum(best.map(({ relevance }) => relevance)) + sum(bonuses)) / (1 + PROXIMITY_BONUS);
  }

  /** The first of those that are equally strong. */
  strongestMatch({ matches, share }) {
    const strengths = matches.map(({ quality, spans }) => quality * this.strengthOf(spans));
    const most = Math.max(0, ...strengths);
    const spans = matches[strengths.findIndex((strength) => strength > most - NOISE)]?.spans ?? [];
    return { relevance: share * most, spans };
  }

  strengthOf = remembered((spans) => {
    const values = distinct(spans.map(({ value }) => value));
    const inValue = (value) => {
      const average = this.averageLength(value.property);
      const boost = Math.min(3, Math.max(1, Math.sqrt(100 / average)));
      return (boost * spans.filter((span) => span.value === value).length) / (1 - B + (B * value.length) / average);
    };
    const inProperty = (property) => {
      const own = values.filter((value) => value.property === property).map(inValue);
      const [best, ...others] = own.sort((a, b) => b - a);
      return this.weight(property) * (best + FURTHER_VALUES * sum(others));
    };
    const frequency = sum(distinct(values.map(({ property }) => property)).map(inProperty));
    return frequency / (frequency + K1);
  });

  averageLength = remembered((property) => {
    const lengths = [];
    for (const values of this.documents) {
      for (const value of values) if (value.property === property) lengths.push(value.length);
    }
    return sum(lengths) / lengths.length;
  });

  /** As a share of the heaviest of its type. */
  weight = remembered(({ schemaType, path }) => {
    const given = (name) => this.spec.propertyWeights?.[schemaType]?.[name] ?? 1;
    const siblings = this.properties.filter((other) => other.schemaType === schemaType);
    return given(path) / Math.max(...siblings.map((other) => given(other.path)));
  });
}

function proximityBonus(earlier, later) {
  const typed = later.position - earlier.position;
  let slip = Infinity;
  for (const a of earlier.spans) {
    for (const b of later.spans) if (a.value === b.value) slip = Math.min(slip, Math.abs(b.start - a.start - typed));
  }
  return slip > MOST_SLIP ? 0 : (PROXIMITY_BONUS * Math.min(earlier.relevance, later.relevance)) / (1 + slip);
}
