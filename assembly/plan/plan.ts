// A query as data, in scratch memory: a tree of nodes whose leaves are words or ready-made sets. Only builder.ts writes
// it, so one plan can be run any number of times.
//
// A word node is one use of a clause. A clause is scored once however often it is used, by the best of its forms. A
// form says what some terms are worth to a clause. "fruit" in `searchText` is a clause with a form for the word itself,
// one for its stem, one for the words that start with it, and so on. Terms are read through one cursor, which clauses
// can share: in "tooth brush", both words have a form for "toothbrush".
import { Column } from '../columns/values';
import { VectorColumn } from '../columns/vectors';
import { Bits } from '../index/bits';
import { DERIVED_MARK } from '../index/derived';
import { List } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Program } from './program';

export const enum PatternKind {
  /** The terms within `maxEdits` of the text. */
  Whole,
  /** Also those that start with something that is. */
  Prefix,
  /** The terms that hold the text. */
  Infix,
  /** The text is two terms of one length, and these are the terms of that length from the first to the second. */
  Between,
}

@unmanaged
export class Pattern {
  text: usize;
  length: u32;
  maxEdits: u32;
  kind: PatternKind;

  @inline
  get isPrefix(): bool {
    return this.kind === PatternKind.Prefix;
  }

  get isDerived(): bool {
    return load<u8>(this.text) === DERIVED_MARK;
  }
}

export const enum TermsKind {
  /** Whatever one of the patterns matches. */
  Union,
  /** Each of the steps, at its offset from the first. */
  Sequence,
  /** Words in a row that together spell the text of the one pattern. */
  Split,
}

/** The matches of a split differ in width, so this many low bits of each of its positions say by how much. */
export const SPLIT_WIDTH_BITS: u32 = 3;

/** What one cursor reads. Each kind has the fields under its name. */
@unmanaged
export class Terms {
  /** In `plan.terms`. */
  index: u32;
  kind: TermsKind;
  /** How many positions a match takes up. */
  width: u32;
  /** Whether a weight depends on the number of its documents, so that its cursor must have them all. */
  isCounted: bool;
  /** Whether a scored clause has a form for it. */
  isScored: bool;
  /** The closest grade of those forms. */
  grade: Grade;

  // Union, Split
  patterns: List<Pattern>;

  // Sequence
  steps: List<Terms>;
  offsets: List<u32>;

  @inline
  get maxWidth(): u32 {
    return this.width + (1 << this.widthBits) - 1;
  }

  /** Of the match that its cursor gives as `position`. */
  @inline
  startAt(position: u32): u32 {
    return position >> this.widthBits;
  }

  @inline
  widthAt(position: u32): u32 {
    return this.width + (position & ((1 << this.widthBits) - 1));
  }

  @inline
  get widthBits(): u32 {
    return this.kind === TermsKind.Split ? SPLIT_WIDTH_BITS : 0;
  }
}

/** How far a match is from what was typed. */
export const enum Grade {
  Typed,
  Related,
  Unfinished,
  OneTypo,
  TwoTypos,
  Inside,
}

/** One way for a word to match. Only text ranking has more than one, and reads more than `terms`. */
@unmanaged
export class Form {
  terms: Terms;
  grade: Grade;
  /** Above 0 and at most 1. It scales the strength of a match. */
  quality: f64;
  /** How many of the typed words, from this one on, a match stands for. Zero if it is only a piece of a word. */
  covers: u32;
  /** Whether the number of its documents bears on the clause's weight. */
  setsRarity: bool;
}

/** What a word is to the typed text. */
export const enum Role {
  Main,
  /** It adds to the score, but makes no document match. */
  Optional,
  /** Optional, but it may be the start of a main word, so a value fits the text only with it. */
  Trailing,
  /** It was not typed. It adds to the score and does nothing else. */
  Hint,
}

@unmanaged
export class Clause {
  /** In `plan.clauses`, and if it is scored in `plan.scoredClauses`. */
  index: u32;
  scoredIndex: u32;
  /** In the order of their grades. */
  forms: List<Form>;
  uses: List<Node>;
  /** Whether some use is limited to some fields. */
  limitsFields: bool;
  /** Zero matches without scoring, and without highlights. */
  weight: f64;
  role: Role;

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
  /** The documents that match the greatest number of its children. */
  Most,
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

  // Phrase, And, Or, Most, Not
  children: List<Node>;

  // Word
  clause: Clause;
  /** In `clause.uses`. */
  useIndex: u32;
  /** A byte for each field: whether it may match. Null allows all. */
  allowedFields: Slice<u8> | null;
  /** Its position in a phrase, or in the typed text. */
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
  /** Ranked for people, not by AppSearch's formula. Each scored clause is then a word with one use, in typed order. */
  isText: bool;
  /** Whether every match has all the main words of the text. */
  needsAllWords: bool;
  /** A long text that need not match in full, where a rare word may outweigh several common ones. */
  isProse: bool;
  /** How many of the scored clauses are main words. */
  mainCount: u32;
  terms: List<Terms>;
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
  visibleCount: u32;
  /** Visible documents that may be results, if the two tables below agree. */
  filter: Bits;
  /** A byte for every type or namespace, or null to allow all. */
  allowedTypes: Slice<u8> | null;
  allowedNamespaces: Slice<u8> | null;

  /** A document with fewer of the main words has no score. */
  @inline
  get leastMainCount(): u32 {
    return this.needsAllWords ? this.mainCount : 1;
  }

  @inline
  weightOf(field: u32): f64 {
    const weights = this.fieldWeights;
    return weights ? weights[field] : 1;
  }
}
