// A query as data, in scratch memory: a tree of nodes whose leaves are words or ready-made sets. Only builder.ts writes
// it, so one plan can be run any number of times.
//
// A word node is one use of a clause. A clause is scored once however often it is used, by the best of its forms. A
// form is a union of patterns, read through one cursor. "fruit" in `searchText` is a clause with a form for the word
// itself, one for its stem and one for the words that start with it.
import { Column } from '../columns/values';
import { VectorColumn } from '../columns/vectors';
import { Bits } from '../index/bits';
import { STEM_MARK } from '../index/stems';
import { List } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Program } from './program';

/** The indexed terms within `maxEdits` of `text`, or that start with something that is. */
@unmanaged
export class Pattern {
  text: usize;
  length: u32;
  maxEdits: u32;
  isPrefix: bool;

  get isStem(): bool {
    return load<u8>(this.text) === STEM_MARK;
  }
}

/** One way for a word to match. */
@unmanaged
export class Form {
  patterns: List<Pattern>;
  /** Whether the number of documents with its first pattern's very text bears on the clause's weight. */
  setsRarity: bool;
  /** Text ranking maps a match's strength `s` to `floor + gain * s / (1 + damping * s)`. */
  floor: f64;
  gain: f64;
  damping: f64;

  /** Of a damped form: the score that it approaches however strong the match. */
  @inline
  get ceiling(): f64 {
    return this.floor + this.gain / this.damping;
  }
}

@unmanaged
export class Clause {
  /** In `plan.clauses`, and if it is scored in `plan.scoredClauses`. */
  index: u32;
  scoredIndex: u32;
  /** Best first. */
  forms: List<Form>;
  uses: List<Node>;
  /** Whether some use is limited to some fields. */
  limitsFields: bool;
  /** Zero matches without scoring, and without highlights. */
  weight: f64;
  /** The earlier clause that this one is expected `distance` positions after, if any. */
  neighbour: Clause | null;
  distance: i32;

  @inline
  get isScored(): bool {
    return this.weight > 0;
  }
}

/** Both bounds are inclusive. */
@unmanaged
export class ValueRange {
  column: Column;
  low: i64;
  high: i64;
}

export const enum Metric {
  Cosine,
  DotProduct,
  Euclidean,
}

/** One query vector under one metric. */
@unmanaged
export class Similarity {
  metric: Metric;
  components: usize;
  paddedCount: u32;
  squaredNorm: f64;
  componentSum: f64;
  /** Of all the nodes that use it. */
  scans: List<VectorScan>;
}

/** One column that a similarity is measured in. */
@unmanaged
export class VectorScan {
  /** Counts through the plan. */
  index: u32;
  column: VectorColumn;
}

export const enum NodeKind {
  Word,
  /** Word nodes of one form each, at fixed distances. */
  Phrase,
  /** Of nothing, it matches everything. */
  And,
  /** Of nothing, it matches nothing. */
  Or,
  Not,
  Set,
  Range,
  Semantic,
  ScoreRange,
}

/** Each kind has the fields under its name. */
@unmanaged
export class Node {
  kind: NodeKind;

  // Phrase, And, Or, Not
  children: List<Node>;

  // Word
  clause: Clause;
  /** In `clause.uses`. */
  useIndex: u32;
  /** A byte for each field: whether it may match. Null allows all. */
  allowedFields: Slice<u8> | null;
  /** Its position in a phrase. */
  offset: u32;

  // Set
  bits: Bits;

  // Range
  /** Any of them will do. */
  ranges: List<ValueRange>;

  // Semantic
  similarity: Similarity;
  scans: List<VectorScan>;
  /** Whether every result has to match this node, so that other documents need no scores. */
  isConjunct: bool;

  // ScoreRange, and the bounds also Semantic
  program: Program;
  low: f64;
  high: f64;
}

@unmanaged
export class Plan {
  root: Node;
  /** Ranked for people, not by AppSearch's formula. */
  isText: bool;
  clauses: List<Clause>;
  scoredClauses: List<Clause>;
  scanCount: u32;

  /** By field, at most 1. Null means all 1. */
  fieldWeights: Slice<f64> | null;
  /** Whether scoring reads which fields matched. */
  readsFields: bool;
  /** By document. Takes the place of relevance. */
  givenScores: Slice<f64> | null;

  /** The live documents that the caller may see. Statistics cover only these, so scores reveal no others. */
  visible: Bits;
  /** Visible documents that may be results, if the two tables below agree. */
  filter: Bits;
  /** A byte for every type or namespace, or null to allow all. */
  allowedTypes: Slice<u8> | null;
  allowedNamespaces: Slice<u8> | null;
}
