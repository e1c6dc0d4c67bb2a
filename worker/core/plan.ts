import { type Handle, type Metric, type NodeKind, type Op, STEM_MARK } from './abi.generated.js';
import type { DocSet } from './doc-set.js';
import { Run } from './run.js';
import type { Wasm } from './wasm.js';

export type PlanNode = Handle<'Node'>;
export type Clause = Handle<'Clause'>;
export type Program = Handle<'Program'>;
export type Similarity = Handle<'Similarity'>;

/** The indexed words within `maxEdits` of `text`, or that start with something that is; or a stem in `language`. */
export interface Pattern {
  text: string;
  isPrefix: boolean;
  maxEdits: number;
  language: number;
}

/** How text ranking turns the strength of a match into a score: `floor + gain * s / (1 + damping * s)`. */
export interface Tier {
  floor: number;
  gain: number;
  damping: number;
  /** Whether the documents with this form count towards the word's rarity. */
  setsRarity: boolean;
}

/** One way for a word to match. */
export interface Form {
  tier: Tier;
  patterns: Pattern[];
}

/** Builds a plan in the core, which assembly/plan/plan.ts describes. A table has a byte for each of its kind. */
export class PlanBuilder {
  private readonly wasm: Wasm;
  private readonly plan: Handle<'Plan'>;

  constructor(wasm: Wasm, isText: boolean, visible: DocSet | undefined) {
    this.wasm = wasm;
    this.plan = wasm.exports.newPlan(isText, visible?.bits ?? 0);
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

  /** It is expected `distance` positions after its neighbour. A weight of zero matches without scoring. */
  clause(forms: Form[], weight: number, neighbour: Clause | undefined, distance: number): Clause {
    const { wasm } = this;
    const { exports } = wasm;
    const clause = exports.newClause(this.plan, weight, neighbour ?? 0, distance);
    for (const { tier, patterns } of forms) {
      const form = exports.addForm(clause, tier.setsRarity, tier.floor, tier.gain, tier.damping);
      for (const { text, isPrefix, maxEdits, language } of patterns) {
        const address = wasm.putText(text, language ? 2 : 0);
        if (language) wasm.bytes.set([STEM_MARK, language], address);
        exports.addPattern(form, address, wasm.textLength, maxEdits, isPrefix);
      }
    }
    return clause;
  }

  word(clause: Clause, allowedFields: Uint8Array | undefined, position: number): PlanNode {
    return this.wasm.exports.wordNode(clause, this.wasm.put(allowedFields), position);
  }

  parent(kind: NodeKind.Phrase | NodeKind.And | NodeKind.Or | NodeKind.Not, children: PlanNode[]): PlanNode {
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
