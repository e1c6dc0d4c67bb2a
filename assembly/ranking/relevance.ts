// The exact relevance of one document. Documents are scored in ascending order, until the cursors are rewound.
import { extentAt, firstExtentOf, totals } from '../index/documents';
import { List } from '../memory/arena';
import { Cursor } from '../postings/cursor';
import { liveDocuments } from '../search/bits';
import { Clause, Node, query } from '../search/plan';
import { cursorOf, documentFrequency, literalFrequency } from '../search/terms';
import { inverseFrequency, prepareBm25, saturation } from './bm25';
import { proximityBonus, strengthOf, tierScore } from './text';

export function prepareRelevance(): void {
  if (query.isPrepared) return;
  query.isPrepared = true;
  if (!query.isText) prepareBm25();
  const documentCount = query.visible === liveDocuments() ? totals.liveCount : query.visible.count();
  for (let i: u32 = 0; i < query.clauses.length; i++) {
    const clause = query.clauses[i];
    let frequency: u32 = query.isText ? 0 : documentFrequency(clause.terms[0]);
    for (let j: u32 = 0; query.isText && j < clause.terms.length; j++) {
      const term = clause.terms[j];
      // All forms of a word share its rarity, so a rare misspelling cannot outrank the word itself.
      if (term.setsRarity) frequency = max(frequency, literalFrequency(term));
    }
    clause.weight *= inverseFrequency(frequency, documentCount);
  }
}

export function rewindCursors(): void {
  for (let i: u32 = 0; i < query.clauses.length; i++) {
    const terms = query.clauses[i].terms;
    for (let j: u32 = 0; j < terms.length; j++) if (terms[j].isOpen) terms[j].cursor.rewind();
  }
}

export function relevanceOf(doc: u32): f64 {
  const givenScores = query.givenScores;
  if (givenScores) return givenScores[doc];
  for (let i: u32 = 0; i < query.clauses.length; i++) scoreClause(query.clauses[i], doc);
  return sumOfClauses();
}

/** Always in the query's order, so that rounding does not depend on how a document was found. */
export function sumOfClauses(): f64 {
  const clauses = query.clauses;
  let sum: f64 = 0;
  for (let i: u32 = 0; i < clauses.length; i++) {
    const clause = clauses[i];
    const neighbour = clause.neighbour;
    sum += clause.score;
    if (neighbour && clause.score > 0 && neighbour.score > 0) sum += proximityBonus(clause, neighbour);
  }
  return sum;
}

/** Zero if the clause does not match. Also kept in `clause.score`. */
export function scoreClause(clause: Clause, doc: u32): f64 {
  clause.score = clause.weight * (query.isText ? bestTierScore(clause, doc) : saturationOf(clause, doc));
  return clause.score;
}

function saturationOf(clause: Clause, doc: u32): f64 {
  const term = clause.terms[0];
  const cursor = term.cursor;
  if (term.isRetired || cursor.seek(doc) !== doc) return 0;
  const isPlain = !clause.isRestricted && !query.fieldWeights;
  return saturation(isPlain ? <f64>cursor.frequency : weightedFrequency(clause, cursor, doc), doc);
}

function bestTierScore(clause: Clause, doc: u32): f64 {
  if (clause.isRestricted && !isOpenTo(clause.uses[0], doc)) return 0;
  let best: f64 = 0;
  for (let i: u32 = 0; i < clause.terms.length; i++) {
    const term = clause.terms[i];
    // A damped term cannot beat its ceiling, so a better match spares the work of expanding it.
    if (term.isRetired || (term.damping > 0 && term.floor + term.gain / term.damping <= best)) continue;
    const cursor = cursorOf(term, query.candidates);
    const strength = cursor.seek(doc) === doc ? strengthOf(cursor, doc, clause) : 0;
    const score = strength > 0 ? tierScore(term, strength) : 0;
    if (score <= best) continue;
    best = score;
    clause.bestTerm = term;
  }
  return best;
}

function isOpenTo(use: Node, doc: u32): bool {
  let gate = use.gate;
  while (gate !== null && gate.bits.has(doc)) gate = gate.outer;
  return gate === null;
}

function countsIn(clause: Clause, doc: u32, field: u32): bool {
  for (let i: u32 = 0; i < clause.uses.length; i++) {
    const allowedFields = clause.uses[i].allowedFields;
    if ((!allowedFields || allowedFields[field]) && isOpenTo(clause.uses[i], doc)) return true;
  }
  return false;
}

function weightOf(field: u32): f64 {
  const weights = query.fieldWeights;
  return weights ? weights[field] : 1;
}

function weightedFrequency(clause: Clause, cursor: Cursor, doc: u32): f64 {
  if (!needsFields(clause)) return countsIn(clause, doc, 0) ? <f64>cursor.frequency : 0;
  let extent = firstExtentOf(doc);
  let frequency: f64 = 0;
  for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, cursor.block.position(at));
    if (countsIn(clause, doc, extent.field)) frequency += weightOf(extent.field);
  }
  return frequency;
}

/** Otherwise the clause's postings may have no positions. */
function needsFields(clause: Clause): bool {
  for (let i: u32 = 0; i < clause.uses.length; i++) if (clause.uses[i].allowedFields) return true;
  return query.readsFields;
}

/** The weight of each field in which a scored word matched. */
export function pushMatchedWeights(doc: u32, values: List<f64>): void {
  const start = values.length;
  for (let i: u32 = 0; i < query.clauses.length; i++) {
    const clause = query.clauses[i];
    for (let j: u32 = 0; j < clause.terms.length; j++) {
      const cursor = cursorOf(clause.terms[j], query.candidates);
      if (cursor.seek(doc) === doc) pushMatchedFields(clause, cursor, doc, values, start);
    }
  }
  for (let i = start; i < values.length; i++) values.items[i] = weightOf(<u32>values[i]);
}

function pushMatchedFields(clause: Clause, cursor: Cursor, doc: u32, fields: List<f64>, start: u32): void {
  let extent = firstExtentOf(doc);
  for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, cursor.block.position(at));
    let known = start;
    while (known < fields.length && fields[known] !== <f64>extent.field) known++;
    if (known === fields.length && countsIn(clause, doc, extent.field)) fields.push(<f64>extent.field);
  }
}
