// A query as the host builds it, in scratch memory: a tree of nodes whose leaves are words or ready-made sets.
//
// A word node is one use of a clause. A clause is scored once however often it is used, by the best of its terms. A
// term is a union of patterns, read through one cursor. "fruit" in `searchText` is a clause with a term for the word
// itself, one for its stem and one for the words that start with it.
import { List, newList, scratchRecord } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Cursor } from '../postings/cursor';
import { Program } from '../ranking/program';
import { Bits, liveDocuments } from './bits';
import { TermRange } from './expand';
import { narrowRange, ValueRange } from './ranges';
import { ColumnScores, Similarity } from './similarity';

/** The indexed words within `maxEdits` of `text`, or that start with something that is. */
@unmanaged
export class Pattern {
  text: usize;
  length: u32;
  maxEdits: u32;
  isPrefix: bool;
}

@unmanaged
export class Term {
  patterns: List<Pattern>;
  clause: Clause;
  /** Whether the number of documents with its first pattern's very text bears on the clause's weight. */
  setsRarity: bool;
  /** Text ranking maps a match's strength `s` to `floor + gain * s / (1 + damping * s)`. */
  floor: f64;
  gain: f64;
  damping: f64;

  /** Null until needed. */
  ranges: List<TermRange> | null;
  isOpen: bool;
  cursor: Cursor;
  /** No document gets more from this term. */
  maxScore: f64;
  /** All its documents have been considered. */
  isRetired: bool;
}

@unmanaged
export class Clause {
  /** Best first. */
  terms: List<Term>;
  uses: List<Node>;
  isScored: bool;
  isRequired: bool;
  /** Whether a use is limited to some fields, or to the documents that match a branch of an OR. */
  isRestricted: bool;
  /** The inverse document frequency times the host's factor, once scoring is prepared. */
  weight: f64;
  /** The clause that this one is expected `distance` positions after, if any. */
  neighbour: Clause | null;
  distance: i32;

  maxScore: f64;
  /** For the document that was scored last. */
  score: f64;
  bestTerm: Term;
}

export const enum NodeKind {
  Word,
  /** Word nodes of one term each, at fixed distances. */
  Phrase,
  And,
  Or,
  Not,
  Set,
  Range,
  Semantic,
  ScoreRange,
}

/** The documents that match a branch of an OR. Words inside the branch score only for them. */
@unmanaged
export class Gate {
  bits: Bits;
  outer: Gate | null;
}

@unmanaged
export class Node {
  kind: NodeKind;
  children: List<Node>;

  clause: Clause;
  /** A byte for each field: whether it may match. Null allows all. */
  allowedFields: Slice<u8> | null;
  gate: Gate | null;
  /** In a phrase: the word's position, and the next of its occurrences to try. */
  offset: u32;
  occurrence: u32;

  bits: Bits;
  /** Any of them will do. */
  ranges: List<ValueRange>;
  similarity: Similarity;
  vectorColumns: List<ColumnScores>;
  /** Whether every result has to match this node, so that other documents need no scores. */
  isConjunct: bool;
  program: Program;
  low: f64;
  high: f64;
}

@unmanaged
export class Query {
  /** Ranked for people, not by AppSearch's formula. */
  isText: bool;
  /** The scored clauses. */
  clauses: List<Clause>;
  isPrepared: bool;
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
  allowedTypes: Slice<u8> | null;
  allowedNamespaces: Slice<u8> | null;
  /** No other document will be scored, so a term that opens late may leave them out. */
  candidates: Bits;
}

export let query = changetype<Query>(0);

/** Earlier queries of the same request keep their results. */
export function beginQuery(isText: bool): void {
  query = scratchRecord<Query>();
  query.isText = isText;
  query.clauses = newList<Clause>();
  setVisible(liveDocuments());
}

function setVisible(bits: Bits): void {
  query.visible = bits;
  query.filter = bits;
  query.candidates = bits;
}

/** Comes before any filter. */
export function hideAllBut(bits: Bits): void {
  setVisible(bits.intersect(liveDocuments()));
}

export function setFieldWeights(weights: Slice<f64>): void {
  query.fieldWeights = weights;
  query.readsFields = true;
}

export function setGivenScores(scores: Slice<f64>): void {
  query.givenScores = scores;
}

/** A `weight` of 0 makes a clause that matches without scoring. */
export function newClause(weight: f64, neighbour: Clause | null, distance: i32): Clause {
  const clause = scratchRecord<Clause>();
  clause.terms = newList<Term>();
  clause.uses = newList<Node>();
  clause.isScored = weight > 0;
  clause.weight = weight;
  clause.neighbour = neighbour;
  clause.distance = distance;
  if (clause.isScored) query.clauses.push(clause);
  return clause;
}

export function addTerm(clause: Clause, setsRarity: bool, floor: f64, gain: f64, damping: f64): Term {
  const term = scratchRecord<Term>();
  term.patterns = newList<Pattern>();
  term.clause = clause;
  term.setsRarity = setsRarity;
  term.floor = floor;
  term.gain = gain;
  term.damping = damping;
  clause.terms.push(term);
  return term;
}

export function newPattern(text: usize, length: u32, maxEdits: u32, isPrefix: bool): Pattern {
  const pattern = scratchRecord<Pattern>();
  pattern.text = text;
  pattern.length = length;
  pattern.maxEdits = maxEdits;
  pattern.isPrefix = isPrefix;
  return pattern;
}

export function addPattern(term: Term, text: usize, length: u32, maxEdits: u32, isPrefix: bool): void {
  term.patterns.push(newPattern(text, length, maxEdits, isPrefix));
}

/** An AND of nothing matches everything, and an OR of nothing matches nothing. */
export function newNode(kind: NodeKind): Node {
  const node = scratchRecord<Node>();
  node.kind = kind;
  if (kind !== NodeKind.Word) node.children = newList<Node>();
  return node;
}

export function addChild(parent: Node, child: Node): void {
  const siblings = parent.children;
  if (parent.kind === NodeKind.And && siblings.length > 0 && narrowRange(siblings[siblings.length - 1], child)) return;
  siblings.push(child);
}

export function wordNode(clause: Clause, allowedFields: Slice<u8> | null, offset: u32): Node {
  const node = newNode(NodeKind.Word);
  node.clause = clause;
  node.allowedFields = allowedFields;
  node.offset = offset;
  clause.uses.push(node);
  if (allowedFields) clause.isRestricted = true;
  return node;
}

export function setNode(bits: Bits): Node {
  const node = newNode(NodeKind.Set);
  node.bits = bits;
  return node;
}

export function scoreRangeNode(program: Program, low: f64, high: f64): Node {
  const node = newNode(NodeKind.ScoreRange);
  node.program = program;
  node.low = low;
  node.high = high;
  return node;
}
