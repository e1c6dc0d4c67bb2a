// Random query trees and specs, and the trees' text in the query language.
import { NAMESPACES, TEXT_PATHS, TYPES } from './corpus.js';
import { AGGREGATIONS, BOOSTED } from './model.js';

export function randomQuery(corpus) {
  const { random } = corpus;
  if (random.chance(0.05)) return { kind: 'all' };
  // A long one is scored in another way.
  if (random.chance(0.04)) return { kind: 'or', parts: random.list(25, 60, () => term(corpus)) };
  // Flat lists of terms are what the pruning shortcuts are written for.
  if (random.chance(0.4)) return { kind: random.pick(['and', 'or']), parts: random.list(1, 4, () => term(corpus)) };
  return tree(corpus, random.int(0, 3));
}

export function startOf(random, word) {
  const characters = [...word];
  return characters.slice(0, random.int(1, characters.length)).join('');
}

function term(corpus) {
  const { random } = corpus;
  const isQuoted = random.chance(0.05);
  const whole = isQuoted ? `Big ${corpus.word()}` : random.chance(0.05) ? corpus.compound() : corpus.word();
  const text = random.chance(0.2) ? startOf(random, whole).replace(/_$/, '') : whole;
  return { kind: 'term', text, isQuoted, hasStar: random.chance(0.15) };
}

function tree(corpus, depth) {
  const { random } = corpus;
  const inner = () => tree(corpus, depth - 1);
  switch (random.pick(depth > 0 ? ['and', 'and', 'or', 'or', 'not', 'restrict'] : ['term', 'term', 'term', 'other'])) {
    case 'and':
      return { kind: 'and', parts: random.list(2, 3, inner) };
    case 'or':
      return { kind: 'or', parts: random.list(2, 3, inner) };
    case 'not':
      return { kind: 'not', inner: inner() };
    case 'restrict':
      return { kind: 'restrict', path: random.pick(TEXT_PATHS), inner: inner() };
    case 'term':
      return term(corpus);
    default: {
      if (random.chance(0.2)) return { kind: 'has', path: random.pick(['title', 'size', 'colour', 'parent']) };
      const path = random.pick(['size', 'price']);
      const value = path === 'size' && random.chance(0.8) ? corpus.long() : corpus.double();
      return { kind: 'compare', path, comparator: random.pick(['<', '<=', '==', '>=', '>']), value };
    }
  }
}

export function print(node) {
  const operand = (part) => (part.kind === 'term' ? print(part) : `(${print(part)})`);
  switch (node.kind) {
    case 'all':
      return '';
    case 'term':
      return (node.isQuoted ? `"${node.text}"` : node.text) + (node.hasStar ? '*' : '');
    case 'and':
      return node.parts.map((part) => (part.kind === 'and' ? operand(part) : print(part))).join(' ');
    case 'or':
      return node.parts.map(operand).join(' OR ');
    case 'not':
      return `-${operand(node.inner)}`;
    case 'restrict':
      return `${node.path}:${operand(node.inner)}`;
    case 'compare':
      return `${node.path} ${node.comparator} ${node.value}`;
    case 'has':
      return `hasProperty("${node.path}")`;
  }
}

/** The part of a spec that decides what matches and how relevant it is. */
export function randomFilters(corpus) {
  const { random } = corpus;
  const spec = {};
  if (random.chance(0.15)) spec.filterSchemas = random.subset(TYPES);
  if (random.chance(0.15)) spec.filterNamespaces = random.subset([...NAMESPACES, 'unknown']);
  if (random.chance(0.05)) spec.filterDocumentIds = random.list(0, 60, () => corpus.key().id);
  if (random.chance(0.15)) {
    const paths = () => random.subset([...TEXT_PATHS, 'size']);
    spec.filterProperties = Object.fromEntries(random.subset([...TYPES, '*']).map((type) => [type, paths()]));
  }
  if (random.chance(0.25)) {
    const weights = () => Object.fromEntries(random.subset(TEXT_PATHS).map((path) => [path, random.int(1, 20) / 4]));
    spec.propertyWeights = Object.fromEntries(random.subset(TYPES).map((type) => [type, weights()]));
  }
  return spec;
}

export function randomSpec(corpus) {
  const { random } = corpus;
  const spec = { ...randomFilters(corpus), termMatch: random.pick(['prefix', 'exactOnly']) };
  if (random.chance(0.25)) {
    const unweighted = ['none', 'documentScore', 'creationTimestamp', 'usageCount'];
    spec.rankingStrategy = random.pick(spec.propertyWeights ? [BOOSTED] : [BOOSTED, ...unweighted]);
  }
  if (random.chance(0.15)) spec.order = 'ascending';
  if (random.chance(0.12)) {
    const key = () => ({
      path: random.pick(['size', 'price', 'colour']),
      order: random.pick(['ascending', 'descending']),
    });
    spec.sortBy = random.list(1, 2, key);
  }
  return spec;
}

export function randomPaging(random) {
  const paging = { resultCountPerPage: random.pick([1, 3, 10, 10, 40]) };
  if (random.chance(0.15)) paging.offset = random.int(0, 30);
  if (random.chance(0.1)) {
    const by = random.pick([['namespace'], ['schema'], ['package'], ['namespace', 'schema']]);
    paging.resultGrouping = { by, limit: random.int(1, 12) };
  }
  return paging;
}

export function randomJoin(corpus) {
  const { random } = corpus;
  return {
    query: random.chance(0.4) ? { kind: 'all' } : randomQuery(corpus),
    spec: randomSpec(corpus),
    aggregation: random.pick([undefined, ...AGGREGATIONS]),
    maxCount: random.pick([0, 1, 2, 100]),
  };
}
