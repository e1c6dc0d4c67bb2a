// Builds one database's plan for a condition, in the core's scratch memory.
import { getOwn } from '../../wire/parcel/types.js';
import type { EmbeddingVector, SearchSpec } from '../../wire/specs.js';
import { type Metric, NOT_FOUND, NodeKind, PatternKind, Role, TermsKind } from '../core/abi.generated.js';
import type { DocSet } from '../core/doc-set.js';
import type { Clause, PlanBuilder, PlanNode, Program, Similarity } from '../core/plan.js';
import { modelOf } from '../index/columns.js';
import type { SearchIndex } from '../index/search-index.js';
import type { Condition, Restrict, Text, Word } from '../query/condition.js';
import type { Instruction } from '../query/expression.js';
import type { SchemaType } from '../schema/schema.js';
import { addComparison } from './ranges.js';
import type { Source } from './source.js';

type Leaf<K> = Extract<Condition, { kind: K }>;

const NODE_OF_MATCH = { all: NodeKind.And, any: NodeKind.Or, most: NodeKind.Most } as const;

/** Looking up one id costs about as much as comparing this many documents' keys with all ids. */
const KEYS_PER_LOOK_UP = 16;

/** In an AND, leaves that can look at each candidate go last, when fewest are left. */
function costOf(condition: Condition): number {
  const { kind } = condition;
  // How many words are the most depends on what the rest lets through.
  if (kind === 'text') return condition.match === 'most' ? 3 : 0;
  return kind === 'semantic' || kind === 'scoreRange' ? 2 : kind === 'compare' ? 1 : 0;
}

/** Whether a restrict and `filterProperties` both let a property match. */
function allowsPath(type: SchemaType, path: string, paths: Restrict, spec: SearchSpec): boolean {
  return (
    (!paths || paths.includes(path)) &&
    (!spec.filterProperties || type.pathsIn(spec.filterProperties)?.includes(path) !== false)
  );
}

export class Planner {
  readonly builder: PlanBuilder;
  private readonly index: SearchIndex;
  private readonly spec: SearchSpec;
  private readonly isText: boolean;
  /** AppSearch's formula scores a repeated term once. */
  private readonly clausesByTerm = new Map<string, Clause>();
  /** By what they are made of. Each set has a bit for every document, so a query that repeats one gets it once. */
  private sets: Map<string, DocSet> | undefined;
  private similarities: Map<string, Similarity> | undefined;

  /** Begins a plan with the spec's filters and weights. */
  constructor({ index, visibleTypes }: Source, spec: SearchSpec, isText: boolean) {
    this.index = index;
    this.spec = spec;
    this.isText = isText;
    this.builder = index.core.newPlan(isText, visibleTypes && index.core.newSet().addTypes(visibleTypes));
    this.applyFilters();
    if (spec.propertyWeights) this.applyWeights(spec.propertyWeights);
  }

  /** `isConjunct` says that every result has to match this condition. */
  node(condition: Condition, isConjunct = true): PlanNode {
    const { builder } = this;
    switch (condition.kind) {
      case 'word':
        return builder.word(this.clause(condition), this.allowedFields(condition.paths), condition.position);
      case 'text':
        return this.text(condition);
      case 'phrase':
        return builder.parent(NodeKind.Phrase, this.nodes(condition.parts, isConjunct));
      case 'and': {
        const { parts } = condition;
        const ordered = parts.some(costOf) ? parts.toSorted((a, b) => costOf(a) - costOf(b)) : parts;
        return builder.parent(NodeKind.And, this.nodes(ordered, isConjunct));
      }
      case 'or':
        return builder.parent(NodeKind.Or, this.nodes(condition.parts, false));
      case 'not':
        return builder.parent(NodeKind.Not, [this.node(condition.inner, false)]);
      case 'compare':
        return this.comparison(condition);
      case 'defined':
        return builder.set(this.defined(condition.path));
      case 'present':
        return builder.set(this.present(condition.path));
      case 'semantic':
        return this.semantic(condition, isConjunct);
      case 'scoreRange':
        return builder.scoreRange(this.program(condition.program), condition.low, condition.high);
    }
  }

  program(instructions: Instruction[]): Program {
    const { builder } = this;
    const program = builder.program();
    for (const { op, constant = 0, similarity, property } of instructions) {
      if (similarity) builder.addSemanticScores(program, this.similarity(similarity));
      else builder.addOp(program, op, property ? this.scoringColumn(property) : constant);
    }
    return program;
  }

  /** A byte for each field, or undefined if all may match. */
  allowedFields(paths: Restrict): Uint8Array | undefined {
    if (!paths && !this.spec.filterProperties) return undefined;
    const { fields } = this.index.schema;
    const allowed = Uint8Array.from(fields, ({ type, path }) => Number(allowsPath(type, path, paths, this.spec)));
    return allowed.includes(0) ? allowed : undefined;
  }

  /** A namespace for which no ids are given passes whole. */
  filterByIdsOfNamespaces(idsByNamespace: Record<string, string[]>): void {
    const { core } = this.index;
    const passing = core.newSet();
    const isWhole = new Uint8Array(core.documents.namespaces.count).fill(1);
    for (const [namespace, ids] of Object.entries(idsByNamespace)) {
      if (ids.length > 0) isWhole[core.documents.namespaces.find(namespace)] = 0;
      this.lookUp(namespace, ids, passing);
    }
    passing.addNamespaces(isWhole);
    this.builder.filterBySet(passing);
  }

  /** Without `namespaces`, in all of them. */
  private filterByIds(ids: string[], namespaces: string[] | undefined): void {
    const { catalog, core } = this.index;
    const passing = core.newSet();
    const lookUpCount = ids.length * (namespaces?.length ?? core.documents.namespaces.count);
    if (lookUpCount * KEYS_PER_LOOK_UP > core.documents.count) passing.addWithIds(ids);
    else for (const namespace of namespaces ?? catalog.liveNamespaces()) this.lookUp(namespace, ids, passing);
    this.builder.filterBySet(passing);
  }

  private lookUp(namespace: string, ids: string[], found: DocSet): void {
    for (const id of ids) {
      const doc = this.index.catalog.find(namespace, id);
      if (doc !== NOT_FOUND) found.add(doc);
    }
  }

  private applyFilters(): void {
    const { filterSchemas, filterNamespaces, filterDocumentIds } = this.spec;
    const types = filterSchemas?.length ? this.allowedTypes(filterSchemas) : undefined;
    const namespaces = filterNamespaces?.length ? this.allowedNamespaces(filterNamespaces) : undefined;
    if (types || namespaces) this.builder.filterByMetadata(types, namespaces);
    if (filterDocumentIds?.length)
      this.filterByIds(filterDocumentIds, filterNamespaces?.length ? filterNamespaces : undefined);
  }

  /** Undefined if it would rule out nothing. */
  private allowedTypes(names: string[]): Uint8Array | undefined {
    const { documents } = this.index.core;
    const known = [...new Set(names)].filter((name) => this.index.schema.type(name));
    const allowed = this.typeTable((type) => known.some((name) => type.isA(name)));
    return allowed.some((isAllowed, type) => !isAllowed && documents.liveCountOfType(type) > 0) ? allowed : undefined;
  }

  private allowedNamespaces(names: string[]): Uint8Array | undefined {
    const { namespaces } = this.index.core.documents;
    const allowed = new Uint8Array(namespaces.count);
    for (const name of names) allowed[namespaces.find(name)] = 1;
    return allowed.includes(0) ? allowed : undefined;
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
    if (weights.some((weight) => weight !== 1)) this.builder.setFieldWeights(weights);
  }

  private nodes(conditions: Condition[], isConjunct: boolean): PlanNode[] {
    return conditions.map((condition) => this.node(condition, isConjunct));
  }

  private text({ words, match, isProse }: Text): PlanNode {
    this.builder.describeText(match === 'all', isProse);
    const mainWords = this.nodes(words, false).filter((_, i) => words[i].role === Role.Main);
    return mainWords.length === 1 ? mainWords[0] : this.builder.parent(NODE_OF_MATCH[match], mainWords);
  }

  private clause({ forms, weight, role }: Word): Clause {
    const { terms } = forms[0];
    if (this.isText || weight === 0 || terms.kind !== TermsKind.Union) return this.builder.clause(forms, weight, role);
    const { kind, text } = terms.patterns[0];
    const key = (kind === PatternKind.Prefix ? '*' : '=') + text;
    const clause = this.clausesByTerm.get(key) ?? this.builder.clause(forms, weight, role);
    this.clausesByTerm.set(key, clause);
    return clause;
  }

  private typeTable(test: (type: SchemaType) => boolean): Uint8Array {
    return Uint8Array.from(this.index.schema.types, (type) => Number(test(type)));
  }

  private sharedSet(key: string, fill: (set: DocSet) => void): DocSet {
    this.sets ??= new Map();
    let set = this.sets.get(key);
    if (!set) {
      set = this.index.core.newSet();
      this.sets.set(key, set);
      fill(set);
    }
    return set;
  }

  private defined(path: string): DocSet {
    const hasPath = this.typeTable((type) => this.index.schema.resolve(type, path) !== undefined);
    return this.sharedSet(`types ${hasPath}`, (set) => set.addTypes(hasPath));
  }

  private present(path: string): DocSet {
    const columns = this.index.schema.types.flatMap((type) => this.index.column(type, path, 'presence') ?? []);
    return this.sharedSet(`columns ${columns}`, (set) => {
      for (const column of columns) set.addPresent(column);
    });
  }

  private comparison({ path, comparator, literal, paths }: Leaf<'compare'>): PlanNode {
    const node = this.builder.ranges();
    for (const type of this.index.schema.types) {
      const kind = type.indexed.get(path)?.type;
      if ((kind !== 'long' && kind !== 'double') || !allowsPath(type, path, paths, this.spec)) continue;
      addComparison(this.builder, node, this.index.column(type, path, 'values') as number, kind, comparator, literal);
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

  private similarity({ parameter, metric }: { parameter: number; metric: Metric }): Similarity {
    this.similarities ??= new Map();
    const key = `${parameter} ${metric}`;
    const values = this.vector(parameter).values as Float32Array;
    const similarity = this.similarities.get(key) ?? this.builder.similarity(values, metric);
    this.similarities.set(key, similarity);
    return similarity;
  }

  private semantic(leaf: Leaf<'semantic'>, isConjunct: boolean): PlanNode {
    const { values, modelSignature } = this.vector(leaf.parameter);
    const model = modelOf(values.length, modelSignature);
    const columns: number[] = [];
    for (const type of this.index.schema.types) {
      for (const path of type.indexed.keys()) {
        const column = this.index.columns.find(type, path, 'vectors', model);
        if (column !== undefined && allowsPath(type, path, leaf.paths, this.spec)) columns.push(column);
      }
    }
    return this.builder.semantic(this.similarity(leaf), columns, leaf.low, leaf.high, isConjunct);
  }
}
