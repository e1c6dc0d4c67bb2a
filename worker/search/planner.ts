// Builds one database's plan for a condition, in the core's scratch memory.
import { getOwn } from '../../wire/parcel/types.js';
import type { EmbeddingVector, SearchSpec } from '../../wire/specs.js';
import type { Core } from '../core/core.js';
import { type Address, type CoreExports, NOT_FOUND, NodeKind, STEM_MARK, Table } from '../core/exports.js';
import { modelOf } from '../index/columns.js';
import type { SearchIndex } from '../index/search-index.js';
import type { Condition, Restrict, Word } from '../query/condition.js';
import type { Instruction } from '../query/expression.js';
import type { SchemaType } from '../schema/schema.js';
import { addComparison } from './ranges.js';
import type { Source } from './source.js';

type Leaf<K> = Extract<Condition, { kind: K }>;

/** In an AND, leaves that can look at each candidate go last, when fewest are left. */
function costOf({ kind }: Condition): number {
  return kind === 'semantic' || kind === 'scoreRange' ? 2 : kind === 'compare' ? 1 : 0;
}

/** Whether a restrict and `filterProperties` both let a property match. */
export function allowsPath(type: SchemaType, path: string, paths: Restrict, spec: SearchSpec): boolean {
  return (
    (!paths || paths.includes(path)) &&
    (!spec.filterProperties || type.pathsIn(spec.filterProperties)?.includes(path) !== false)
  );
}

export class Planner {
  readonly index: SearchIndex;
  private readonly core: Core;
  private readonly exports: CoreExports;
  private readonly spec: SearchSpec;
  private readonly isText: boolean;
  /** AppSearch's formula scores a repeated term once, so it is keyed by its text; typed words by themselves. */
  private readonly clauses = new Map<Word | string, Address>();
  private similarities: Map<string, Address> | undefined;

  /** Begins a new query in the core, with the spec's filters and weights. */
  constructor(source: Source, spec: SearchSpec, isText: boolean) {
    this.index = source.index;
    this.core = source.index.core;
    this.exports = this.core.exports;
    this.spec = spec;
    this.isText = isText;
    this.exports.beginQuery(isText);
    if (source.visibleTypes) this.exports.hideAllBut(this.setOfTypes(source.visibleTypes));
    this.applyFilters();
    if (spec.propertyWeights) this.applyWeights(spec.propertyWeights);
  }

  /** `isConjunct` says that every result has to match this condition. */
  node(condition: Condition, isConjunct = true): Address {
    const { exports } = this;
    switch (condition.kind) {
      case 'word':
        return exports.wordNode(this.clause(condition), this.allowedFields(condition.paths), condition.position);
      case 'phrase':
        return this.parent(NodeKind.Phrase, condition.parts, isConjunct);
      case 'and': {
        const { parts } = condition;
        const ordered = parts.some(costOf) ? parts.toSorted((a, b) => costOf(a) - costOf(b)) : parts;
        return this.parent(NodeKind.And, ordered, isConjunct);
      }
      case 'or':
        return this.parent(NodeKind.Or, condition.parts, false);
      case 'not':
        return this.parent(NodeKind.Not, [condition.inner], false);
      case 'compare':
        return this.comparison(condition);
      case 'defined':
      case 'present':
        return exports.setNode(
          condition.kind === 'defined' ? this.defined(condition.path) : this.present(condition.path),
        );
      case 'semantic':
        return this.semantic(condition, isConjunct);
      case 'scoreRange':
        return exports.scoreRangeNode(this.program(condition.program), condition.low, condition.high);
    }
  }

  program(instructions: Instruction[]): Address {
    const program = this.exports.newProgram();
    for (const { op, constant = 0, similarity, property } of instructions) {
      const operand = similarity
        ? this.similarity(similarity) >>> 0
        : property
          ? this.scoringColumn(property)
          : constant;
      this.exports.addOp(program, op, operand);
    }
    return program;
  }

  /** A byte for each field, or 0 if all may match. */
  allowedFields(paths: Restrict): Address {
    if (!paths && !this.spec.filterProperties) return 0;
    const { fields } = this.index.schema;
    const allowed = Uint8Array.from(fields, ({ type, path }) => Number(allowsPath(type, path, paths, this.spec)));
    return allowed.includes(0) ? this.core.put(allowed) : 0;
  }

  private applyFilters(): void {
    const { core, exports } = this;
    const { filterSchemas, filterNamespaces, filterDocumentIds } = this.spec;
    let types = 0;
    let namespaces = 0;
    if (filterSchemas?.length) {
      const allowed = this.typeTable((type) => filterSchemas.some((name) => type.isA(name)));
      if (allowed.some((isAllowed, type) => !isAllowed && exports.liveCountOfType(type) > 0)) types = core.put(allowed);
    }
    if (filterNamespaces?.length) {
      const allowed = new Uint8Array(exports.tableCount(Table.Namespaces));
      for (const name of filterNamespaces) allowed[core.find(Table.Namespaces, name)] = 1;
      if (allowed.includes(0)) namespaces = core.put(allowed);
    }
    if (types || namespaces) exports.filterByMetadata(types, namespaces);
    if (filterDocumentIds?.length) {
      const searched = filterNamespaces?.length ? filterNamespaces : this.index.catalog.liveNamespaces();
      this.filterByIds(searched.map((namespace) => [namespace, filterDocumentIds]));
    }
  }

  /** A namespace whose ids are undefined passes whole. */
  filterByIds(idsByNamespace: [namespace: string, ids: string[] | undefined][]): void {
    const { core, exports } = this;
    const bits = exports.newBits();
    for (const [namespace, ids] of idsByNamespace) {
      const namespaceId = core.find(Table.Namespaces, namespace);
      if (namespaceId === NOT_FOUND) continue;
      if (!ids) exports.addNamespace(bits, namespaceId);
      for (const id of ids ?? []) {
        const doc = this.index.catalog.find(namespace, id);
        if (doc !== NOT_FOUND) exports.addDocument(bits, doc);
      }
    }
    exports.filterBySet(bits);
  }

  private applyWeights(given: Record<string, Record<string, number>>): void {
    const { types, fields } = this.index.schema;
    const weights = new Float64Array(fields.length);
    for (const type of types) {
      const weightOf = (path: string): number => getOwn(getOwn(given, type.name), path) ?? 1;
      const largest = Math.max(...[...type.indexed.keys()].map(weightOf));
      // A weight never rounds to zero, which would read as no match.
      for (const { id, path } of type.fields.values()) weights[id] = Math.max(weightOf(path) / largest, 1e-100);
    }
    if (weights.some((weight) => weight !== 1)) this.exports.setFieldWeights(this.core.put(weights));
  }

  private parent(kind: NodeKind, children: Condition[], isConjunct: boolean): Address {
    const node = this.exports.newNode(kind);
    for (const child of children) this.exports.addChild(node, this.node(child, isConjunct));
    return node;
  }

  private clause(word: Word): Address {
    const { core, exports } = this;
    const { forms, weight, neighbour } = word;
    const first = forms[0].patterns[0];
    const key = this.isText || weight === 0 ? word : (first.isPrefix ? '*' : '=') + first.text;
    let clause = this.clauses.get(key);
    if (clause !== undefined) return clause;
    const near = neighbour && this.clauses.get(neighbour);
    clause = exports.newClause(weight, near ?? 0, neighbour ? word.position - neighbour.position : 0);
    this.clauses.set(key, clause);
    for (const { tier, patterns } of forms) {
      const term = exports.addTerm(clause, tier.setsRarity, tier.floor, tier.gain, tier.damping);
      for (const { text, isPrefix, maxEdits, language } of patterns) {
        const address = core.putText(text, language ? 2 : 0);
        if (language) core.bytes.set([STEM_MARK, language], address);
        exports.addPattern(term, address, core.textLength, maxEdits, isPrefix);
      }
    }
    return clause;
  }

  private typeTable(test: (type: SchemaType) => boolean): Uint8Array {
    return Uint8Array.from(this.index.schema.types, (type) => Number(test(type)));
  }

  private setOfTypes(table: Uint8Array): Address {
    const bits = this.exports.newBits();
    this.exports.addTypes(bits, this.core.put(table));
    return bits;
  }

  private defined(path: string): Address {
    return this.setOfTypes(this.typeTable((type) => this.index.schema.resolve(type, path) !== undefined));
  }

  private present(path: string): Address {
    const bits = this.exports.newBits();
    for (const type of this.index.schema.types) {
      const column = this.index.column(type, path, 'presence');
      if (column !== undefined) this.exports.addPresent(bits, column);
    }
    return bits;
  }

  private comparison({ path, comparator, literal, paths }: Leaf<'compare'>): Address {
    const node = this.exports.rangeNode();
    for (const type of this.index.schema.types) {
      const kind = type.indexed.get(path)?.type;
      if ((kind !== 'long' && kind !== 'double') || !allowsPath(type, path, paths, this.spec)) continue;
      addComparison(this.exports, node, this.index.column(type, path, 'values') as number, kind, comparator, literal);
    }
    return node;
  }

  private scoringColumn({ schemaType, path }: { schemaType: string; path: string }): number {
    const type = this.index.schema.type(schemaType);
    const config = this.index.schema.resolve(type, path);
    const isScorable = type && config && 'scoring' in config && config.scoring;
    return (isScorable ? this.index.column(type, path, 'values') : undefined) ?? NOT_FOUND;
  }

  private vector(parameter: number): EmbeddingVector {
    return (this.spec.embeddingParameters as EmbeddingVector[])[parameter];
  }

  private similarity({ parameter, metric }: { parameter: number; metric: number }): Address {
    this.similarities ??= new Map();
    const key = `${parameter} ${metric}`;
    const values = this.vector(parameter).values as Float32Array;
    const similarity =
      this.similarities.get(key) ?? this.exports.newSimilarity(this.core.put(values), values.length, metric);
    this.similarities.set(key, similarity);
    return similarity;
  }

  private semantic(leaf: Leaf<'semantic'>, isConjunct: boolean): Address {
    const node = this.exports.semanticNode(this.similarity(leaf), leaf.low, leaf.high, isConjunct);
    const { values, modelSignature } = this.vector(leaf.parameter);
    const model = modelOf(values.length, modelSignature);
    for (const type of this.index.schema.types) {
      for (const path of type.indexed.keys()) {
        const column = this.index.columns.find(type, path, 'vectors', model);
        if (column !== undefined && allowsPath(type, path, leaf.paths, this.spec))
          this.exports.searchVectorColumn(node, column);
      }
    }
    return node;
  }
}
