// Evaluates a node to the set of all its matches, for counts, facets, filters and rankings that cannot skip.
import { extentAt, firstExtentOf } from '../index/documents';
import { scratchRecord } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Cursor } from '../postings/cursor';
import { END } from '../postings/format';
import { evaluate } from '../ranking/program';
import { Bits, newBits } from './bits';
import { costOf } from './expand';
import { filteredDocuments } from './filters';
import { cursorOfMember, hasPhrase } from './phrase';
import { Gate, Node, NodeKind } from './plan';
import { selectRange } from './ranges';
import { selectSimilar } from './similarity';
import { cursorOf } from './terms';

/** A seek costs about as much as reading this many bytes of postings in order. */
const BYTES_PER_SEEK: u32 = 32;

export function selectAll(root: Node): Bits {
  return selectNode(root, filteredDocuments(), null);
}

/** Returns a new set: the matches among `within`. */
function selectNode(node: Node, within: Bits, gate: Gate | null): Bits {
  switch (node.kind) {
    case NodeKind.Word:
      setGate(node, gate);
      return selectWord(node, within);
    case NodeKind.Phrase:
      return selectPhrase(node, within, gate);
    case NodeKind.And:
      return selectAnd(node, within, gate);
    case NodeKind.Or:
      return selectOr(node, within, gate);
    case NodeKind.Not: {
      const excluded = selectNode(node.children[0], within, null);
      const bits = within.copy().exclude(excluded);
      excluded.recycle();
      return bits;
    }
    case NodeKind.Set:
      return node.bits.intersect(within);
    case NodeKind.Range:
      return selectRange(node, within);
    case NodeKind.Semantic:
      return selectSimilar(node, node.isConjunct ? within : filteredDocuments()).intersect(within);
    default:
      return selectByScore(node, within);
  }
}

function setGate(word: Node, gate: Gate | null): void {
  word.gate = gate;
  if (gate) word.clause.isRestricted = true;
}

function selectAnd(node: Node, within: Bits, gate: Gate | null): Bits {
  let bits = within.copy();
  for (let i: u32 = 0; i < node.children.length; i++) {
    const narrowed = selectNode(node.children[i], bits, gate);
    bits.recycle();
    bits = narrowed;
  }
  return bits;
}

function selectOr(node: Node, within: Bits, outer: Gate | null): Bits {
  const bits = newBits();
  for (let i: u32 = 0; i < node.children.length; i++) {
    const branch = node.children[i];
    if (branch.kind === NodeKind.And || branch.kind === NodeKind.Phrase) {
      const gate = scratchRecord<Gate>();
      gate.outer = outer;
      gate.bits = selectNode(branch, within, gate);
      bits.unite(gate.bits);
    } else {
      const matches = selectNode(branch, within, outer);
      bits.unite(matches);
      matches.recycle();
    }
  }
  return bits;
}

export function selectWord(word: Node, within: Bits): Bits {
  const bits = newBits();
  const withinCount = within.count();
  const terms = word.clause.terms;
  for (let i: u32 = 0; i < terms.length; i++) {
    const cursor = cursorOf(terms[i], within);
    if (word.allowedFields || <u64>withinCount * BYTES_PER_SEEK < costOf(terms[i])) {
      addShared(cursor, within, word.allowedFields, bits);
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
function addShared(cursor: Cursor, within: Bits, allowedFields: Slice<u8> | null, bits: Bits): void {
  for (let wanted = within.next(0); wanted !== END; ) {
    const doc = cursor.seek(wanted);
    if (doc === END) break;
    if (within.has(doc) && (!allowedFields || occursIn(cursor, doc, allowedFields))) bits.add(doc);
    wanted = within.next(doc + 1);
  }
}

function occursIn(cursor: Cursor, doc: u32, allowedFields: Slice<u8>): bool {
  const first = cursor.firstOccurrence;
  let extent = firstExtentOf(doc);
  for (let at = first, end = first + cursor.frequency; at < end; at++) {
    extent = extentAt(extent, cursor.block.position(at));
    if (allowedFields[extent.field]) return true;
  }
  return false;
}

function selectPhrase(phrase: Node, within: Bits, gate: Gate | null): Bits {
  const words = phrase.children;
  for (let i: u32 = 0; i < words.length; i++) {
    setGate(words[i], gate);
    cursorOf(words[i].clause.terms[0], within);
  }
  const bits = newBits();
  for (let doc = within.next(0); doc !== END; ) {
    let furthest = doc;
    for (let i: u32 = 0; i < words.length && furthest === doc; i++) furthest = cursorOfMember(words[i]).seek(doc);
    if (furthest === END) break;
    if (furthest === doc && hasPhrase(phrase, doc)) bits.add(doc);
    doc = within.next(max(furthest, doc + 1));
  }
  for (let i: u32 = 0; i < words.length; i++) cursorOfMember(words[i]).rewind();
  return bits;
}

function selectByScore(node: Node, within: Bits): Bits {
  const bits = newBits();
  for (let doc = within.next(0); doc !== END; doc = within.next(doc + 1)) {
    const score = evaluate(node.program, doc);
    const signal = isNaN(score) ? 0 : score;
    if (signal >= node.low && signal <= node.high) bits.add(doc);
  }
  return bits;
}
