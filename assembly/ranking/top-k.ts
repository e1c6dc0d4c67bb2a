// The best k by relevance, without scoring every match, and exactly those that exhaustive scoring finds.
//
// Candidates come from one lead term at a time. If some clause is required, the leads are the terms of the cheapest
// such clause; otherwise all terms lead in turn, the most valuable first. A lead retires after its pass, because each
// of its documents was then either collected or shown to lose. So with "molten OR of OR the", the pass over "molten"
// sets a threshold that "of" and "the" together cannot reach, and their lists are only ever probed.
//
// Within a pass, skip entries rule out whole blocks, a vector filter rules out postings, and the other clauses are
// probed in order of value until the document either cannot win or has its exact score.
import { docCount } from '../index/documents';
import { List, newList } from '../memory/arena';
import { END } from '../postings/format';
import { Bits, newBits } from '../search/bits';
import { costOf } from '../search/expand';
import { passesFilters } from '../search/filters';
import { hasPhrase } from '../search/phrase';
import { Clause, Node, NodeKind, query, Term } from '../search/plan';
import { selectAll, selectWord } from '../search/select';
import { cursorOf } from '../search/terms';
import { blockBound, boundFactor, markPromising, marks, termBound } from './bounds';
import { Collector } from './collector';
import { prepareRelevance, rewindCursors, scoreClause, sumOfClauses } from './relevance';

let collector = changetype<Collector>(0);
/** Cheapest first. */
let required = changetype<List<Clause>>(0);
let phrases = changetype<List<Node>>(0);
/** The clauses other than the lead's, most valuable first. */
let others = changetype<List<Clause>>(0);
/** What has been collected, if a later pass could meet it again. */
let collected: Bits | null = null;

export function collectBest(root: Node, into: Collector): void {
  collector = into;
  required = newList<Clause>();
  phrases = newList<Node>();
  others = newList<Clause>();
  const isPlain = findRequired(root) ? required.length > 0 : isOrOfWords(root);
  if (!isPlain) {
    query.filter = selectAll(root);
    query.candidates = query.filter;
    phrases.length = 0;
  }
  prepareRelevance();
  if (required.length > 1) orderRequired();
  const leads = chooseLeads();
  const mayScoreZero = !isPlain && required.length === 0;
  collected = leads.length > 1 || mayScoreZero ? newBits() : null;
  for (let i: u32 = 0; i < leads.length; i++) {
    runPass(leads[i]);
    leads[i].isRetired = true;
  }
  for (let i: u32 = 0; i < leads.length; i++) leads[i].isRetired = false;
  if (mayScoreZero) collectUnscored(changetype<Bits>(collected));
}

/** Lists the clauses and phrases that every match has. Returns whether they are all there is to the node. */
function findRequired(node: Node): bool {
  if (node.kind === NodeKind.Word) {
    const clause = node.clause;
    clause.isRequired = clause.isScored && clause.uses.length === 1;
    if (clause.isRequired) required.push(clause);
    return clause.isRequired;
  }
  if (node.kind === NodeKind.Phrase) phrases.push(node);
  else if (node.kind !== NodeKind.And) return false;
  let isPlain = true;
  for (let i: u32 = 0; i < node.children.length; i++) if (!findRequired(node.children[i])) isPlain = false;
  return isPlain;
}

function isOrOfWords(node: Node): bool {
  if (node.kind !== NodeKind.Or) return false;
  for (let i: u32 = 0; i < node.children.length; i++) {
    if (node.children[i].kind !== NodeKind.Word || !node.children[i].clause.isScored) return false;
  }
  return true;
}

function orderRequired(): void {
  // Until scoring starts, `maxScore` is free to hold the sort key.
  for (let i: u32 = 0; i < required.length; i++) {
    const clause = required[i];
    for (let j: u32 = 0; j < clause.terms.length; j++) clause.maxScore -= <f64>costOf(clause.terms[j]);
  }
  sortByMaxScore(required);
  // A short prefix has a long union, of which only the lead's documents are needed.
  if (query.isText && hasUnopenedTerms()) query.candidates = selectWord(required[0].uses[0], query.candidates);
}

function hasUnopenedTerms(): bool {
  for (let i: u32 = 1; i < required.length; i++) {
    const terms = required[i].terms;
    for (let j: u32 = 0; j < terms.length; j++) if (!terms[j].isOpen && costOf(terms[j]) > 0) return true;
  }
  return false;
}

function chooseLeads(): List<Term> {
  const leads = newList<Term>();
  for (let i: u32 = 0; i < query.clauses.length; i++) {
    const clause = query.clauses[i];
    for (let j: u32 = 0; j < clause.terms.length; j++) {
      clause.terms[j].maxScore = termBound(clause.terms[j]);
      if (required.length === 0 || clause === required[0]) leads.push(clause.terms[j]);
    }
  }
  sortByMaxScore(leads);
  return leads;
}

/** Descending. */
function sortByMaxScore<T>(list: List<T>): void {
  for (let i: u32 = 1; i < list.length; i++) {
    const item = list[i];
    let to = i;
    for (; to > 0 && list[to - 1].maxScore < item.maxScore; to--) list.items[to] = list[to - 1];
    list.items[to] = item;
  }
}

/** The most that the clause's terms can still add, leaving out the retired ones and `except`. */
function remainingBound(clause: Clause, except: Term): f64 {
  let bound: f64 = 0;
  for (let i: u32 = 0; i < clause.terms.length; i++) {
    const term = clause.terms[i];
    if (!term.isRetired && term !== except) bound = max(bound, term.maxScore);
  }
  return bound;
}

/** Lists the other clauses that can still match, and returns the most that they can add. */
function listOthers(lead: Term): f64 {
  let sum: f64 = 0;
  others.length = 0;
  for (let i: u32 = 0; i < query.clauses.length; i++) {
    const clause = query.clauses[i];
    clause.score = 0;
    clause.maxScore = remainingBound(clause, lead);
    if (clause === lead.clause || (clause.maxScore === 0 && !clause.isRequired)) continue;
    others.push(clause);
    sum += clause.maxScore;
  }
  return sum;
}

function runPass(lead: Term): void {
  const othersBound = listOthers(lead);
  const siblingsBound = lead.clause.maxScore;
  if (max(lead.maxScore, siblingsBound) + othersBound < collector.threshold) return;
  sortByMaxScore(others);
  rewindCursors();
  const cursor = cursorOf(lead, query.candidates);
  const factor = boundFactor(lead);
  for (let listIndex: u32 = 0; listIndex < cursor.lists.length; listIndex++) {
    const list = cursor.lists[listIndex];
    for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
      const missing = collector.threshold - othersBound;
      // If another form of the same word can make up what is missing, the lead need add nothing.
      const wanted = missing > siblingsBound ? missing / factor : 0;
      if (wanted > 0 && blockBound(lead, list, blockIndex) < wanted) continue;
      cursor.enter(listIndex, blockIndex);
      markPromising(lead, cursor.block, wanted);
      considerMarked(lead, othersBound);
    }
  }
}

function considerMarked(lead: Term, othersBound: f64): void {
  const cursor = lead.cursor;
  const block = cursor.block;
  const seen = collected;
  for (let half: u32 = 0; half < block.count; half += 64) {
    for (let bits = load<u64>(marks.addressOf(half >> 4)); bits; bits &= bits - 1) {
      const index = half + <u32>ctz(bits);
      if (index >= block.count) break;
      const doc = block.docs[index];
      if (!inline.always(passesFilters(doc)) || (seen !== null && seen.has(doc))) continue;
      cursor.moveTo(index);
      if (required.length > 1 && !inline.always(hasRequired(doc))) continue;
      consider(lead, doc, othersBound);
    }
  }
}

/** The cheap tests, before any scoring: words of one form must be there, and phrases in place. */
function hasRequired(doc: u32): bool {
  for (let i: u32 = 1; i < required.length; i++) {
    const terms = required[i].terms;
    if (terms.length === 1 && cursorOf(terms[0], query.candidates).seek(doc) !== doc) return false;
  }
  for (let i: u32 = 0; i < phrases.length; i++) if (!hasPhrase(phrases[i], doc)) return false;
  return true;
}

function consider(lead: Term, doc: u32, othersBound: f64): void {
  const leadScore = scoreClause(lead.clause, doc);
  if (leadScore === 0) return;
  const toBound = boundFactor(lead) / lead.clause.weight;
  let bound = leadScore * toBound + othersBound;
  for (let i: u32 = 0; i < others.length; i++) {
    if (bound < collector.threshold) return;
    const clause = others[i];
    const score = scoreClause(clause, doc);
    if (score === 0 && clause.isRequired) return;
    bound += score * toBound - clause.maxScore;
  }
  if (bound < collector.threshold) return;
  collector.offer(doc, sumOfClauses());
  const seen = collected;
  if (seen) seen.add(doc);
}

/** Matches that no word scores for tie at zero, where the latest wins. */
function collectUnscored(seen: Bits): void {
  const matches = query.filter;
  for (let doc = matches.previous(docCount()); doc !== END && !collector.isFull; doc = matches.previous(doc)) {
    if (!seen.has(doc)) collector.offer(doc, 0);
  }
}
