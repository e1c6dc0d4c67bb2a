import {
  type Address,
  DERIVED_MARK,
  DERIVED_PREFIX_BYTES,
  type Grade,
  type Handle,
  type Metric,
  type NodeKind,
  type Op,
  type PatternKind,
  type Role,
  TermsKind,
} from './abi.generated.js';
import type { DocSet } from './doc-set.js';
import { Run } from './run.js';
import type { Wasm } from './wasm.js';

export type PlanNode = Handle<'Node'>;
export type Clause = Handle<'Clause'>;
export type Program = Handle<'Program'>;
export type Similarity = Handle<'Similarity'>;

// assembly/plan/plan.ts describes the next four.

export interface Pattern {
  text: string;
  kind: PatternKind;
  maxEdits: number;
  /** Zero for words. For derived terms a language, `SPELLING` or `WORD_PART`. */
  derivation: number;
}

/** Clauses that are given the same object share a cursor. */
export type Terms =
  | { kind: TermsKind.Union | TermsKind.Split; width: number; patterns: Pattern[] }
  | { kind: TermsKind.Sequence; width: number; steps: { patterns: Pattern[]; offset: number }[] };

export interface Tier {
  grade: Grade;
  quality: number;
  setsRarity: boolean;
}

export interface Form {
  terms: Terms;
  tier: Tier;
  covers: number;
}

/** Builds a plan in the core, which assembly/plan/plan.ts describes. A table has a byte for each of its kind. */
export class PlanBuilder {
  private readonly wasm: Wasm;
  private readonly plan: Handle<'Plan'>;
  private readonly sharedTerms: Map<Terms, Handle<'Terms'>> | undefined;

  constructor(wasm: Wasm, isText: boolean, visible: DocSet | undefined) {
    this.wasm = wasm;
    this.plan = wasm.exports.newPlan(isText, visible?.bits ?? 0);
    this.sharedTerms = isText ? new Map() : undefined;
  }

  /** Undefined allows all. */
  filterByMetadata(types: Uint8Array | undefined, namespaces: Uint8Array | undefined): void {
    const { wasm } = this;
    wasm.exports.filterByMetadata(this.plan, wasm.put(types), wasm.put(namespaces));
  }

  filterBySet(set: DocSet): void {
    this.wasm.exports.filterBySet(this.plan, set.bits);
  }

  /** By field, at most 1. */
  setFieldWeights(weights: Float64Array): void {
    this.wasm.exports.setFieldWeights(this.plan, this.wasm.put(weights));
  }

  /** By document. They take the place of relevance. */
  setGivenScores(scores: Float64Array): void {
    this.wasm.exports.setGivenScores(this.plan, this.wasm.put(scores));
  }

  /** The inverse frequency of a pattern's very text, among the documents that the caller may see. */
  rarityOf(pattern: Pattern): number {
    return this.wasm.exports.rarityOfTerm(this.plan, this.putText(pattern), this.wasm.textLength);
  }

  describeText(needsAllWords: boolean, isProse: boolean): void {
    this.wasm.exports.describeText(this.plan, needsAllWords, isProse);
  }

  /** The forms are in the order of their grades. A weight of zero matches without scoring. */
  clause(forms: Form[], weight: number, role: Role): Clause {
    const { exports } = this.wasm;
    const clause = exports.newClause(this.plan, weight, role);
    for (const { terms, tier, covers } of forms) {
      // An excluded word is looked for among other documents than a scored one, so the two cannot share a cursor.
      const handle = weight > 0 ? this.shared(terms) : this.terms(terms);
      exports.addForm(clause, handle, tier.grade, tier.quality, covers, tier.setsRarity);
    }
    return clause;
  }

  word(clause: Clause, allowedFields: Uint8Array | undefined, position: number): PlanNode {
    return this.wasm.exports.wordNode(clause, this.wasm.put(allowedFields), position);
  }

  parent(
    kind: NodeKind.Phrase | NodeKind.And | NodeKind.Or | NodeKind.Most | NodeKind.Not,
    children: PlanNode[],
  ): PlanNode {
    const node = this.wasm.exports.parentNode(kind);
    for (const child of children) this.wasm.exports.addChild(node, child);
    return node;
  }

  set({ bits }: DocSet): PlanNode {
    return this.wasm.exports.setNode(bits);
  }

  /** It matches nothing until ranges are added. */
  ranges(): PlanNode {
    return this.wasm.exports.rangeNode();
  }

  addLongRange(node: PlanNode, column: number, low: bigint, high: bigint): void {
    this.wasm.exports.orLongRange(node, column, low, high);
  }

  addDoubleRange(node: PlanNode, column: number, low: number, high: number, isInclusive: boolean): void {
    this.wasm.exports.orDoubleRange(node, column, low, high, isInclusive);
  }

  similarity(values: Float32Array, metric: Metric): Similarity {
    return this.wasm.exports.newSimilarity(this.wasm.put(values), values.length, metric);
  }

  /** `isConjunct` says that every result has to match it. */
  semantic(similarity: Similarity, columns: number[], low: number, high: number, isConjunct: boolean): PlanNode {
    const node = this.wasm.exports.semanticNode(similarity, low, high, isConjunct);
    for (const column of columns) this.wasm.exports.searchVectorColumn(this.plan, node, column);
    return node;
  }

  scoreRange(program: Program, low: number, high: number): PlanNode {
    return this.wasm.exports.scoreRangeNode(program, low, high);
  }

  program(): Program {
    return this.wasm.exports.newProgram();
  }

  /** `operand` is a constant or a column. */
  addOp(program: Program, op: Op, operand: number): void {
    this.wasm.exports.addOp(this.plan, program, op, operand);
  }

  addSemanticScores(program: Program, similarity: Similarity): void {
    this.wasm.exports.addSemanticScoresOp(this.plan, program, similarity);
  }

  /** The plan's programs must be complete too. */
  finish(root: PlanNode): Plan {
    this.wasm.exports.setRoot(this.plan, root);
    return new Plan(this.wasm, this.plan);
  }

  private shared(terms: Terms): Handle<'Terms'> {
    const handle = this.sharedTerms?.get(terms) ?? this.terms(terms);
    this.sharedTerms?.set(terms, handle);
    return handle;
  }

  private terms(terms: Terms): Handle<'Terms'> {
    if (terms.kind !== TermsKind.Sequence) return this.termsOf(terms.kind, terms.width, terms.patterns);
    const { exports } = this.wasm;
    const sequence = exports.newTerms(this.plan, terms.kind, terms.width);
    for (const { patterns, offset } of terms.steps)
      exports.addStep(sequence, this.termsOf(TermsKind.Union, 1, patterns), offset);
    return sequence;
  }

  private termsOf(termsKind: TermsKind, width: number, patterns: Pattern[]): Handle<'Terms'> {
    const { wasm } = this;
    const terms = wasm.exports.newTerms(this.plan, termsKind, width);
    for (const pattern of patterns) {
      wasm.exports.addPattern(terms, this.putText(pattern), wasm.textLength, pattern.maxEdits, pattern.kind);
    }
    return terms;
  }

  private putText({ text, derivation }: Pattern): Address {
    const { wasm } = this;
    if (!derivation) return wasm.putText(text);
    const address = wasm.putText(text, DERIVED_PREFIX_BYTES);
    wasm.bytes[address] = DERIVED_MARK;
    wasm.bytes[address + 1] = derivation;
    return address;
  }
}

/** It does not change, and can be run any number of times. */
export class Plan {
  private readonly wasm: Wasm;
  private readonly plan: Handle<'Plan'>;

  constructor(wasm: Wasm, plan: Handle<'Plan'>) {
    this.wasm = wasm;
    this.plan = plan;
  }

  /** With `among`, no other document is a result. */
  start(among?: DocSet): Run {
    return new Run(this.wasm, this.wasm.exports.newRun(this.plan, among?.bits ?? 0));
  }
}
