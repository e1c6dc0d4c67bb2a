// What a database should answer, worked out the slow and plain way: every search looks at every document.
import { qualifiedId } from 'fondant-search';
import { DATABASE, SCHEMAS, TEXT_PATHS } from './corpus.js';

const PROPERTIES = Object.fromEntries(SCHEMAS.map(({ schemaType, properties }) => [schemaType, properties]));
const COMPARATORS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '==': (a, b) => a <= b && a >= b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const keyOf = ({ namespace, id }) => `${namespace}/${id}`;
export const valuesOf = (document, path) => [document.properties[path] ?? []].flat();

const AGGREGATES = {
  resultCount: (signals) => signals.length,
  minRankingSignal: (signals) => Math.min(...signals),
  avgRankingSignal: (signals) => sum(signals) / signals.length,
  maxRankingSignal: (signals) => Math.max(...signals),
  sumRankingSignal: sum,
};
export const AGGREGATIONS = Object.keys(AGGREGATES);

/** For each position of a value, its terms. A compound stands at the position of its first part. */
function positionsOf(words) {
  return words.flatMap((word) =>
    word.split('_').map((part, index) => (index === 0 && part !== word ? [part, word] : [part])),
  );
}

function analyze(document) {
  const fields = [];
  for (const path of TEXT_PATHS) {
    const config = PROPERTIES[document.schemaType][path];
    const isVerbatim = config?.tokenizer === 'verbatim';
    for (const value of valuesOf(document, path)) {
      const words = isVerbatim ? [value] : value.split(' ').filter(Boolean);
      const positions = isVerbatim ? [words] : positionsOf(words);
      fields.push({ path, isVerbatim, hasPrefixes: config.indexing === 'prefixes', positions, length: words.length });
    }
  }
  return { ...document, fields, length: sum(fields.map(({ length }) => length)) };
}

export class Model {
  /** In the order of putting. */
  documents = new Map();
  putCount = 0;

  put(document) {
    const key = keyOf(document);
    const usageCount = this.documents.get(key)?.usageCount ?? 0;
    this.documents.delete(key);
    this.documents.set(key, { ...analyze(document), key, usageCount, sequence: this.putCount++ });
  }

  candidates(spec) {
    return [...this.documents.values()].filter((document) => passesFilters(spec, document));
  }

  /** The matches of a query tree, in no order, each with its signal and its children. */
  search(query, spec, join) {
    const evaluation = new Evaluation(this, spec);
    const children = join ? this.search(join.query, join.spec) : [];
    const childrenByParent = new Map();
    for (const child of children) {
      const { parent } = child.document.properties;
      childrenByParent.set(parent, [...(childrenByParent.get(parent) ?? []), child]);
    }
    return this.candidates(spec).flatMap((document) => {
      const terms = evaluation.match(query, document, TEXT_PATHS.concat('size', 'price'));
      if (!terms) return [];
      const own = childrenByParent.get(qualifiedId('app', DATABASE, document.namespace, document.id)) ?? [];
      const signals = own.map(({ signal }) => signal);
      const signal = join?.aggregation
        ? signals.length && AGGREGATES[join.aggregation](signals)
        : evaluation.signal(document, terms);
      return [{ document, signal, children: own }];
    });
  }
}

export function passesFilters({ filterSchemas, filterNamespaces, filterDocumentIds }, { schemaType, namespace, id }) {
  const passes = (filter, value) => !filter?.length || filter.includes(value);
  return passes(filterSchemas, schemaType) && passes(filterNamespaces, namespace) && passes(filterDocumentIds, id);
}

export function allowsPath({ filterProperties }, { schemaType }, path) {
  return (filterProperties?.[schemaType] ?? filterProperties?.['*'])?.includes(path) ?? true;
}

function occurrences({ positions, hasPrefixes }, { text, isPrefix }) {
  const accepts = isPrefix && hasPrefixes ? (term) => term.startsWith(text) : (term) => term === text;
  let count = 0;
  for (const terms of positions) if (terms.some(accepts)) count++;
  return count;
}

class Evaluation {
  constructor(model, spec) {
    this.all = [...model.documents.values()];
    this.spec = spec;
    this.statistics = new Map();
  }

  /** The terms that made the document match, each with the paths that it may count in; or undefined. */
  match(node, document, paths) {
    const isAllowed = (path) => paths.includes(path) && allowsPath(this.spec, document, path);
    const when = (holds, terms = []) => (holds ? terms : undefined);
    switch (node.kind) {
      case 'all':
        return [];
      case 'term': {
        const term = { text: node.text, isPrefix: node.hasStar || this.spec.termMatch !== 'exactOnly' };
        const fields = document.fields.filter((field) => isAllowed(field.path) && occurrences(field, term) > 0);
        return when(fields.length > 0, [{ ...term, fields }]);
      }
      case 'and':
      case 'or': {
        const matched = node.parts.map((part) => this.match(part, document, paths)).filter(Boolean);
        return when(matched.length >= (node.kind === 'and' ? node.parts.length : 1), matched.flat());
      }
      case 'not':
        return when(!this.match(node.inner, document, paths));
      case 'restrict':
        return this.match(
          node.inner,
          document,
          paths.filter((path) => path === node.path),
        );
      case 'compare': {
        const isIndexed = PROPERTIES[document.schemaType][node.path]?.indexing === 'range';
        const holds = valuesOf(document, node.path).some((value) => COMPARATORS[node.comparator](value, node.value));
        return when(isIndexed && isAllowed(node.path) && holds);
      }
      case 'has':
        return when(valuesOf(document, node.path).some((value) => value !== ''));
    }
  }

  signal(document, terms) {
    const { rankingStrategy = 'relevanceScore' } = this.spec;
    if (rankingStrategy === 'none') return 0;
    if (rankingStrategy === 'documentScore') return document.score;
    if (rankingStrategy === 'creationTimestamp') return document.creationTimestampMillis;
    if (rankingStrategy === 'usageCount') return document.usageCount;
    const relevance = this.relevance(document, terms);
    return rankingStrategy === BOOSTED ? relevance * (1 + document.score) : relevance;
  }

  relevance(document, terms) {
    const distinct = new Map();
    for (const term of terms) {
      const key = `${term.isPrefix} ${term.text}`;
      distinct.set(key, { ...term, key, fields: new Set([...term.fields, ...(distinct.get(key)?.fields ?? [])]) });
    }
    const relativeLength = document.length / this.averageLength(document.schemaType);
    return sum(
      [...distinct.values()].map((term) => {
        const f = sum([...term.fields].map((field) => this.weight(document, field.path) * occurrences(field, term)));
        return (this.idf(term) * f * 2.2) / (f + 1.2 * (0.3 + 0.7 * relativeLength));
      }),
    );
  }

  weight({ schemaType }, path) {
    const weights = this.spec.propertyWeights?.[schemaType];
    if (!weights) return 1;
    const indexed = Object.entries(PROPERTIES[schemaType]).filter(([, { indexing }]) => indexing);
    return (weights[path] ?? 1) / Math.max(...indexed.map(([name]) => weights[name] ?? 1));
  }

  idf(term) {
    return this.once(term.key, () => {
      const n = this.all.filter(({ fields }) => fields.some((field) => occurrences(field, term) > 0)).length;
      return Math.log(1 + (this.all.length - n + 0.5) / (n + 0.5));
    });
  }

  averageLength(type) {
    return this.once(type, () => {
      const lengths = this.all.filter(({ schemaType }) => schemaType === type).map(({ length }) => length);
      return sum(lengths) / (lengths.length + 1);
    });
  }

  once(key, compute) {
    if (!this.statistics.has(key)) this.statistics.set(key, compute());
    return this.statistics.get(key);
  }
}

export const BOOSTED = { expression: 'this.relevanceScore() * (1 + this.documentScore())' };

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Puts matches in the order of a spec. */
export function ordered(matches, { order, sortBy = [] }) {
  const bySortKeys = (a, b) => {
    for (const { path, order: direction } of sortBy) {
      const sign = direction === 'descending' ? -1 : 1;
      const [x, y] = [a, b].map(({ document }) => valuesOf(document, path).sort((p, q) => sign * compare(p, q))[0]);
      const difference =
        x === undefined || y === undefined ? compare(x === undefined, y === undefined) : sign * compare(x, y);
      if (difference) return difference;
    }
    return 0;
  };
  const byRank = (a, b) => a.signal - b.signal || a.document.sequence - b.document.sequence;
  return matches.toSorted((a, b) => bySortKeys(a, b) || (order === 'ascending' ? byRank(a, b) : byRank(b, a)));
}

/** What paging through a search returns, after grouping and the offset. */
export function listed(matches, spec) {
  const { resultGrouping, offset = 0 } = spec;
  const counts = new Map();
  const hasRoom = ({ document: { namespace, schemaType } }) => {
    const group = resultGrouping.by.map((part) => ({ namespace, schema: schemaType })[part]).join();
    counts.set(group, (counts.get(group) ?? 0) + 1);
    return counts.get(group) <= resultGrouping.limit;
  };
  return ordered(matches, spec)
    .filter((match) => !resultGrouping || hasRoom(match))
    .slice(offset);
}

export function facetsOf(matches, path) {
  const counts = new Map();
  for (const { document } of matches) {
    for (const value of new Set(valuesOf(document, path))) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1] || compare(a[0], b[0]))
    .map(([value, count]) => ({ value: Number.isSafeInteger(Number(value)) ? Number(value) : value, count }));
}
