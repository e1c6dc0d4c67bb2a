// The exact relevance of one document, by AppSearch's formula.

import { docCount, extentAt, firstExtentOf } from '../index/documents';
import { lookAt } from '../match/gather';
import { PostingTable } from '../match/posting-table';
import { ClauseMatcher, Run } from '../match/run';
import { List, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Role, Terms } from '../plan/plan';
import { Cursor } from '../postings/cursor';
import { END } from '../postings/format';
import { ClauseScorer, Scorer } from './scorer';

export function relevanceOf(scorer: Scorer, doc: u32): f64 {
  for (let i: u32 = 0; i < scorer.clauseCount; i++) scoreClause(scorer, scorer.clauses[i], doc);
  return sumOfClauses(scorer);
}

/** By document, for the run's candidates. Each list is read once, where `relevanceOf` would probe it for every document. */
export function relevanceOfAll(scorer: Scorer): Slice<f64> {
  const sums = zeroedSlice<f64>(docCount());
  const candidates = scorer.run.candidates;
  for (let i: u32 = 0; i < scorer.clauseCount; i++) {
    const word = scorer.clauses[i];
    word.cursor.rewind();
    for (let doc = word.cursor.seek(0); doc !== END; doc = word.cursor.seek(candidates.next(doc + 1))) {
      if (candidates.has(doc)) sums[doc] = sums[doc] + word.weight * saturationOf(scorer, word, doc);
    }
  }
  return sums;
}

/** Always in the query's order, so that rounding does not depend on how a document was found. */
export function sumOfClauses(scorer: Scorer): f64 {
  let sum: f64 = 0;
  for (let i: u32 = 0; i < scorer.clauseCount; i++) sum += scorer.clauses[i].score;
  return sum;
}

/** Zero if the clause does not match. Also kept in `word.score`. */
export function scoreClause(scorer: Scorer, word: ClauseScorer, doc: u32): f64 {
  word.score = word.isRetired || word.cursor.seek(doc) !== doc ? 0 : word.weight * saturationOf(scorer, word, doc);
  return word.score;
}

/** Before the clause's weight. Its cursor is at `doc`. */
export function saturationOf(scorer: Scorer, word: ClauseScorer, doc: u32): f64 {
  const matcher = word.matcher;
  const cursor = word.cursor;
  const isPlain = !matcher.isRestricted && !scorer.fieldWeights;
  return scorer.bm25.saturation(isPlain ? <f64>cursor.frequency : weightedFrequency(scorer, matcher, cursor, doc), doc);
}

function isOpenTo(matcher: ClauseMatcher, use: u32, doc: u32): bool {
  let gate = matcher.gates[use];
  while (gate !== null && gate.bits.has(doc)) gate = gate.outer;
  return gate === null;
}

function countsIn(matcher: ClauseMatcher, doc: u32, field: u32): bool {
  const uses = matcher.clause.uses;
  for (let i: u32 = 0; i < uses.length; i++) {
    const allowedFields = uses[i].allowedFields;
    if ((!allowedFields || allowedFields[field]) && isOpenTo(matcher, i, doc)) return true;
  }
  return false;
}

function weightedFrequency(scorer: Scorer, matcher: ClauseMatcher, cursor: Cursor, doc: u32): f64 {
  // Then the clause's postings may have no positions.
  const ignoresFields = !matcher.clause.limitsFields && !scorer.run.plan.readsFields;
  if (ignoresFields) return countsIn(matcher, doc, 0) ? <f64>cursor.frequency : 0;
  let extent = firstExtentOf(doc);
  let frequency: f64 = 0;
  for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, cursor.block.position(at));
    if (countsIn(matcher, doc, extent.field)) frequency += scorer.run.plan.weightOf(extent.field);
  }
  return frequency;
}

/** The weight of each field in which a scored word matched. */
export function pushMatchedWeights(run: Run, doc: u32, values: List<f64>): void {
  const start = values.length;
  const clauses = run.plan.scoredClauses;
  const table = lookAt(run, doc);
  for (let i: u32 = 0; i < clauses.length; i++) {
    if (clauses[i].role === Role.Hint) continue;
    const matcher = run.clauses[clauses[i].index];
    for (let j: u32 = 0; j < matcher.formCount; j++) {
      pushMatchedFields(matcher, matcher.forms[j].terms, table, values, start);
    }
  }
  for (let i = start; i < values.length; i++) values.items[i] = run.plan.weightOf(<u32>values[i]);
}

function pushMatchedFields(
  matcher: ClauseMatcher,
  terms: Terms,
  table: PostingTable,
  fields: List<f64>,
  start: u32,
): void {
  const doc = table.doc;
  const positions = table.positionsOf(terms);
  let extent = firstExtentOf(doc);
  for (let i: u32 = 0; i < positions.length; i++) {
    extent = extentAt(extent, terms.startAt(positions[i]));
    let known = start;
    while (known < fields.length && fields[known] !== <f64>extent.field) known++;
    if (known === fields.length && countsIn(matcher, doc, extent.field)) fields.push(<f64>extent.field);
  }
}
