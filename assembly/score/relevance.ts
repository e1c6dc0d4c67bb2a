// The exact relevance of one document.
import { extentAt, firstExtentOf } from '../index/documents';
import { cursorOf } from '../match/cursors';
import { ClauseMatcher } from '../match/run';
import { List } from '../memory/arena';
import { Cursor } from '../postings/cursor';
import { ClauseScorer, Scorer } from './scorer';
import { proximityBonus, strengthOf, tierScore } from './text';

export function relevanceOf(scorer: Scorer, doc: u32): f64 {
  const givenScores = scorer.run.plan.givenScores;
  if (givenScores) return givenScores[doc];
  for (let i: u32 = 0; i < scorer.clauseCount; i++) scoreClause(scorer, scorer.clauses[i], doc);
  return sumOfClauses(scorer);
}

/** Always in the query's order, so that rounding does not depend on how a document was found. */
export function sumOfClauses(scorer: Scorer): f64 {
  let sum: f64 = 0;
  for (let i: u32 = 0; i < scorer.clauseCount; i++) {
    const word = scorer.clauses[i];
    const neighbour = word.neighbour;
    sum += word.score;
    if (neighbour && word.score > 0 && neighbour.score > 0) {
      sum += proximityBonus(
        neighbour.bestCursor,
        word.bestCursor,
        word.clause.distance,
        min(word.score, neighbour.score),
      );
    }
  }
  return sum;
}

/** Zero if the clause does not match. Also kept in `word.score`. */
export function scoreClause(scorer: Scorer, word: ClauseScorer, doc: u32): f64 {
  word.score = word.weight * (scorer.isText ? bestTierScore(scorer, word, doc) : onlyFormScore(scorer, word, doc));
  return word.score;
}

/** Before the clause's weight. The form's cursor is at `doc`. */
export function scoreOfForm(scorer: Scorer, matcher: ClauseMatcher, formIndex: u32, doc: u32): f64 {
  const form = matcher.forms[formIndex];
  if (!scorer.isText) return saturationOf(scorer, matcher, form.cursor, doc);
  const strength = strengthOf(form.cursor, doc, matcher.clause.uses[0].allowedFields, scorer.fieldWeights);
  return strength > 0 ? tierScore(form.form, strength) : 0;
}

function onlyFormScore(scorer: Scorer, word: ClauseScorer, doc: u32): f64 {
  const matcher = word.matcher;
  const cursor = matcher.forms[0].cursor;
  return word.isRetired[0] || cursor.seek(doc) !== doc ? 0 : saturationOf(scorer, matcher, cursor, doc);
}

function saturationOf(scorer: Scorer, matcher: ClauseMatcher, cursor: Cursor, doc: u32): f64 {
  const isPlain = !matcher.isRestricted && !scorer.fieldWeights;
  return scorer.bm25.saturation(isPlain ? <f64>cursor.frequency : weightedFrequency(scorer, matcher, cursor, doc), doc);
}

function bestTierScore(scorer: Scorer, word: ClauseScorer, doc: u32): f64 {
  const matcher = word.matcher;
  const run = scorer.run;
  if (matcher.isRestricted && !isOpenTo(matcher, 0, doc)) return 0;
  let best: f64 = 0;
  for (let i: u32 = 0; i < matcher.formCount; i++) {
    const form = matcher.forms[i].form;
    // A damped form cannot beat its ceiling, so a better match spares the work of expanding it.
    if (word.isRetired[i] || (form.damping > 0 && form.ceiling <= best)) continue;
    const cursor = cursorOf(run, matcher.forms[i], run.candidates);
    const score = cursor.seek(doc) === doc ? scoreOfForm(scorer, matcher, i, doc) : 0;
    if (score <= best) continue;
    best = score;
    word.bestCursor = cursor;
  }
  return best;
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

function weightOf(scorer: Scorer, field: u32): f64 {
  const weights = scorer.fieldWeights;
  return weights ? weights[field] : 1;
}

function weightedFrequency(scorer: Scorer, matcher: ClauseMatcher, cursor: Cursor, doc: u32): f64 {
  // Then the clause's postings may have no positions.
  const ignoresFields = !matcher.clause.limitsFields && !scorer.run.plan.readsFields;
  if (ignoresFields) return countsIn(matcher, doc, 0) ? <f64>cursor.frequency : 0;
  let extent = firstExtentOf(doc);
  let frequency: f64 = 0;
  for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, cursor.block.position(at));
    if (countsIn(matcher, doc, extent.field)) frequency += weightOf(scorer, extent.field);
  }
  return frequency;
}

/** The weight of each field in which a scored word matched. */
export function pushMatchedWeights(scorer: Scorer, doc: u32, values: List<f64>): void {
  const start = values.length;
  for (let i: u32 = 0; i < scorer.clauseCount; i++) {
    const matcher = scorer.clauses[i].matcher;
    for (let j: u32 = 0; j < matcher.formCount; j++) {
      const cursor = cursorOf(scorer.run, matcher.forms[j], scorer.run.candidates);
      if (cursor.seek(doc) === doc) pushMatchedFields(matcher, cursor, doc, values, start);
    }
  }
  for (let i = start; i < values.length; i++) values.items[i] = weightOf(scorer, <u32>values[i]);
}

function pushMatchedFields(matcher: ClauseMatcher, cursor: Cursor, doc: u32, fields: List<f64>, start: u32): void {
  let extent = firstExtentOf(doc);
  for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, cursor.block.position(at));
    let known = start;
    while (known < fields.length && fields[known] !== <f64>extent.field) known++;
    if (known === fields.length && countsIn(matcher, doc, extent.field)) fields.push(<f64>extent.field);
  }
}
