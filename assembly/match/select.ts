// Evaluates a node to the set of all its matches, for counts, facets, filters and rankings that cannot skip.
import { Bits, newBits } from '../index/bits';
import { extentAt, firstExtentOf } from '../index/documents';
import { newList, scratchRecord } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Node, NodeKind, Terms } from '../plan/plan';
import { Cursor } from '../postings/cursor';
import { END } from '../postings/format';
import { cursorOf } from './cursors';
import { costOf } from './expand';
import { filteredDocuments } from './filters';
import { evaluate, NoQuery } from './machine';
import { matcherOfPhrase, PhraseMatcher } from './phrase';
import { selectRange } from './ranges';
import { Gate, Run } from './run';
import { selectSimilar } from './similarity';

/** A seek costs about as much as reading this many bytes of postings in order. */
const BYTES_PER_SEEK: u32 = 32;

export function selectAll(run: Run): Bits {
  return selectNode(run, run.plan.root, filteredDocuments(run), null);
}

/** Returns a new set: the matches among `within`. */
function selectNode(run: Run, node: Node, within: Bits, gate: Gate | null): Bits {
  switch (node.kind) {
    case NodeKind.Word:
      setGate(run, node, gate);
      return selectWord(run, node, within);
    case NodeKind.Phrase:
      return selectPhrase(run, node, within, gate);
    case NodeKind.And:
      return selectAnd(run, node, within, gate);
    case NodeKind.Or:
      return selectOr(run, node, within, gate);
    case NodeKind.Most:
      return selectMost(run, node, within);
    case NodeKind.Not: {
      const excluded = selectNode(run, node.children[0], within, null);
      const bits = within.copy().exclude(excluded);
      excluded.recycle();
      return bits;
    }
    case NodeKind.Set:
      return node.bits.copy().intersect(within);
    case NodeKind.Range:
      return selectRange(node, within);
    case NodeKind.Semantic:
      return selectSimilar(run, node, node.isConjunct ? within : filteredDocuments(run)).intersect(within);
    default:
      return selectByScore(run, node, within);
  }
}

function setGate(run: Run, word: Node, gate: Gate | null): void {
  const matcher = run.matcherOf(word);
  matcher.gates[word.useIndex] = gate;
  if (gate) matcher.restrict();
}

function selectAnd(run: Run, node: Node, within: Bits, gate: Gate | null): Bits {
  let bits = within.copy();
  for (let i: u32 = 0; i < node.children.length; i++) {
    const narrowed = selectNode(run, node.children[i], bits, gate);
    bits.recycle();
    bits = narrowed;
  }
  return bits;
}

function selectOr(run: Run, node: Node, within: Bits, outer: Gate | null): Bits {
  const bits = newBits();
  for (let i: u32 = 0; i < node.children.length; i++) {
    const branch = node.children[i];
    if (branch.kind === NodeKind.And || branch.kind === NodeKind.Phrase) {
      const gate = scratchRecord<Gate>();
      gate.outer = outer;
      gate.bits = selectNode(run, branch, within, gate);
      bits.unite(gate.bits);
    } else {
      const matches = selectNode(run, branch, within, outer);
      bits.unite(matches);
      matches.recycle();
    }
  }
  return bits;
}

/** `atLeast[n]` holds the documents that match more than `n` of the children so far. It ends before the first empty set. */
function selectMost(run: Run, node: Node, within: Bits): Bits {
  const atLeast = newList<Bits>();
  for (let i: u32 = 0; i < node.children.length; i++) {
    const matches = selectNode(run, node.children[i], within, null);
    for (let level = <i32>atLeast.length; level >= 0; level--) {
      const risen = level > 0 ? matches.copy().intersect(atLeast[level - 1]) : matches;
      const isNew = <u32>level === atLeast.length;
      if (!isNew) atLeast[level].unite(risen);
      if (isNew && risen.next(0) !== END) atLeast.push(risen);
      else risen.recycle();
    }
  }
  return atLeast.length > 0 ? atLeast.pop() : newBits();
}

export function selectWord(run: Run, word: Node, within: Bits): Bits {
  const bits = newBits();
  const withinCount = within.count();
  const matcher = run.matcherOf(word);
  for (let i: u32 = 0; i < matcher.formCount; i++) {
    const cursor = cursorOf(run, matcher.forms[i], within);
    if (cursor.lists.length === 0) continue;
    if (word.allowedFields || <u64>withinCount * BYTES_PER_SEEK < costOf(run, matcher.forms[i])) {
      addShared(cursor, matcher.forms[i].terms, within, word.allowedFields, bits);
    } else {
      addAll(cursor, bits);
    }
    cursor.rewind();
  }
  return bits.intersect(within);
}

function addAll(cursor: Cursor, bits: Bits): void {
  const block = cursor.block;
  for (let listIndex: u32 = 0; listIndex < cursor.lists.length; listIndex++) {
    const list = cursor.lists[listIndex];
    for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
      block.read(list, blockIndex);
      const docs = block.docs;
      for (let i: u32 = 0, count = block.count; i < count; i++) bits.add(docs[i]);
    }
  }
}

/** The cursor and the set leapfrog each other. */
function addShared(cursor: Cursor, terms: Terms, within: Bits, allowedFields: Slice<u8> | null, bits: Bits): void {
  for (let wanted = within.next(0); wanted !== END; ) {
    const doc = cursor.seek(wanted);
    if (doc === END) break;
    if (within.has(doc) && (!allowedFields || occursIn(cursor, terms, doc, allowedFields))) bits.add(doc);
    wanted = within.next(doc + 1);
  }
}

function occursIn(cursor: Cursor, terms: Terms, doc: u32, allowedFields: Slice<u8>): bool {
  const first = cursor.firstOccurrence;
  let extent = firstExtentOf(doc);
  for (let at = first, end = first + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, terms.startAt(cursor.block.position(at)));
    if (allowedFields[extent.field]) return true;
  }
  return false;
}

/** On the run's cursors. */
export function openPhrase(run: Run, node: Node, candidates: Bits): PhraseMatcher {
  const phrase = matcherOfPhrase(node);
  for (let i: u32 = 0; i < phrase.wordCount; i++) {
    phrase.cursors[i] = cursorOf(run, run.matcherOf(node.children[i]).forms[0], candidates);
  }
  return phrase;
}

function selectPhrase(run: Run, node: Node, within: Bits, gate: Gate | null): Bits {
  for (let i: u32 = 0; i < node.children.length; i++) setGate(run, node.children[i], gate);
  const phrase = openPhrase(run, node, within);
  const bits = newBits();
  for (let doc = phrase.seek(0, within); doc !== END; doc = phrase.seek(doc + 1, within)) bits.add(doc);
  for (let i: u32 = 0; i < phrase.wordCount; i++) phrase.cursors[i].rewind();
  return bits;
}

function selectByScore(run: Run, node: Node, within: Bits): Bits {
  const bits = newBits();
  for (let doc = within.next(0); doc !== END; doc = within.next(doc + 1)) {
    const score = evaluate(node.program, doc, run.stack, changetype<NoQuery>(0));
    const signal = isNaN(score) ? 0 : score;
    if (signal >= node.low && signal <= node.high) bits.add(doc);
  }
  return bits;
}
