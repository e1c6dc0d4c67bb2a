// Evaluates a node to the set of all its matches, for counts, facets, filters and rankings that cannot skip.
import { Bits, newBits } from '../index/bits';
import { List, newList, scratchRecord, scratchSlice } from '../memory/arena';
import { sortByKey } from '../memory/sorted';
import { Slice } from '../memory/vec';
import { Node, NodeKind, TermsKind } from '../plan/plan';
import { END } from '../postings/format';
import { cursorOf, isEmpty } from './cursors';
import { addDocuments } from './document-sets';
import { costOfWord, repeatsEarlierForm } from './expand';
import { filteredDocuments } from './filters';
import { evaluate, NoQuery } from './machine';
import { matcherOfPhrase, PhraseMatcher } from './phrase';
import { selectRange } from './ranges';
import { Gate, Run } from './run';
import { selectSimilar } from './similarity';

/** Not to be changed. */
export function selectAll(run: Run): Bits {
  const known = run.matches;
  if (known) return known;
  run.rewind();
  const matches = selectNode(run, run.plan.root, filteredDocuments(run), null);
  run.matches = matches;
  return matches;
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
  const children = cheapestFirst(run, node.children);
  let bits = node.children.length > 0 ? within : within.copy();
  for (let i: u32 = 0; i < node.children.length; i++) {
    const narrowed = selectNode(run, children[i], bits, gate);
    if (i > 0) bits.recycle();
    bits = narrowed;
  }
  return bits;
}

/** The long lists of a short prefix are then read only where the other words stand. Other nodes are in order already. */
function cheapestFirst(run: Run, nodes: List<Node>): Slice<Node> {
  const count = nodes.length;
  for (let i: u32 = 0; i < count; i++) if (nodes[i].kind !== NodeKind.Word) return nodes.items;
  const costs = scratchSlice<u64>(2 * count);
  const ordered = scratchSlice<u32>(2 * count);
  for (let i: u32 = 0; i < count; i++) {
    costs[i] = costOfWord(run, nodes[i]);
    ordered[i] = changetype<u32>(nodes[i]);
  }
  sortByKey(costs, ordered, count, costs.from(count), ordered.from(count));
  return changetype<Slice<Node>>(ordered);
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
      if (isNew && !risen.isEmpty) atLeast.push(risen);
      else risen.recycle();
    }
  }
  return atLeast.length > 0 ? atLeast.pop() : newBits();
}

export function selectWord(run: Run, word: Node, within: Bits): Bits {
  const bits = newBits();
  const matcher = run.matcherOf(word);
  for (let i: u32 = 0; i < matcher.formCount; i++) {
    const form = matcher.forms[i];
    // Phrases are looked for only where they are needed, which is in fewer documents than the run's candidates.
    if (form.terms.kind !== TermsKind.Union) cursorOf(run, form, within);
    if (isEmpty(run, form) || repeatsEarlierForm(run, word.clause.forms[i], word.clause)) continue;
    addDocuments(run, form, within, word.allowedFields, bits);
  }
  return bits.intersect(within);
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
