// A segment's sorted words, seen as a trie. A node is a range of terms with the same start. Its edges are worked out when
// a walk first comes by and are then kept, so opening builds nothing, and only the parts that get walked take memory.
import { Strings } from '../memory/interner';
import { Vec } from '../memory/vec';

/** Ends the edges of a node, and holds the limit of the last one. */
export const NO_CHARACTER: u32 = 0;

/** To the terms from `first` up to the next edge's `first`. */
@unmanaged
export class Edge {
  /** Its UTF-8 bytes, first byte highest, plus one. So characters sort as terms do, and none is `NO_CHARACTER`. */
  character: u32;
  first: u32;
  /** The index of the first edge that leads on, or zero while those are unknown. */
  onward: u32;
  /** Has the bit of each character that can follow, so that a walk can turn away without reading further. */
  followers: u32;
}

const EDGE_WORDS: u32 = 4;
/** A node with no more terms than this gets no edges: reading them is as quick. */
export const FEW_TERMS: u32 = 4;

/** It lasts until edges are next added. */
export function edgeAt(edges: Vec<u32>, index: u32): Edge {
  return changetype<Edge>(edges.data + index * offsetof<Edge>());
}

/** Edge 0 leads to all the terms before `limit`. */
export function plantRoot(edges: Vec<u32>, limit: u32): void {
  addEdge(edges, NO_CHARACTER, 0);
  addEdge(edges, NO_CHARACTER, limit);
}

/** Finds the edges that lead on from one whose terms share `byteOffset` bytes, and returns the index of the first. */
export function branch(edges: Vec<u32>, terms: Strings, from: u32, byteOffset: u32): u32 {
  const onward = edges.length / EDGE_WORDS;
  const limit = edgeAt(edges, from + 1).first;
  let first = edgeAt(edges, from).first;
  while (first < limit && terms.lengthOf(first) <= byteOffset) first++;
  let followers: u32 = 0;
  while (first < limit) {
    const character = characterOf(terms, first, byteOffset);
    const edge = addEdge(edges, character, first);
    followers |= bitOf(character);
    let step: u32 = 1;
    for (; first + step < limit && characterOf(terms, first + step, byteOffset) === character; step <<= 1)
      first += step;
    for (step >>= 1; step > 0; step >>= 1) {
      if (first + step < limit && characterOf(terms, first + step, byteOffset) === character) first += step;
    }
    first++;
    if (first - edge.first <= FEW_TERMS)
      edge.followers = followersAmong(terms, edge.first, first, byteOffset + byteLengthOf(character));
  }
  addEdge(edges, NO_CHARACTER, limit);
  edgeAt(edges, from).onward = onward;
  edgeAt(edges, from).followers = followers;
  return onward;
}

/** Each letter from a to z has one of its own. */
export function bitOf(character: u32): u32 {
  return 1 << ((character >> 24) ^ (character >> 16));
}

function followersAmong(terms: Strings, first: u32, limit: u32, byteOffset: u32): u32 {
  let followers: u32 = 0;
  for (let term = first; term < limit; term++) followers |= bitOf(characterOf(terms, term, byteOffset));
  return followers;
}

function addEdge(edges: Vec<u32>, character: u32, first: u32): Edge {
  const edge = changetype<Edge>(edges.reserve(EDGE_WORDS));
  edge.character = character;
  edge.first = first;
  edge.onward = 0;
  edge.followers = u32.MAX_VALUE;
  edges.length += EDGE_WORDS;
  return edge;
}

export function byteLengthOf(character: u32): u32 {
  return max<u32>(1, min<u32>(clz(~character), 4));
}

/** As an edge has it. `available` is at least 1. */
export function characterAt(address: usize, available: u32): u32 {
  const first = <u32>load<u8>(address);
  if (first < 0x80) return (first << 24) + 1;
  const bytes = bswap(load<u32>(address));
  // Damaged UTF-8 in a verbatim value could otherwise wrap around to `NO_CHARACTER`.
  return min(bytes & (u32.MAX_VALUE << (32 - (min(byteLengthOf(bytes), available) << 3))), u32.MAX_VALUE - 1) + 1;
}

function characterOf(terms: Strings, term: u32, byteOffset: u32): u32 {
  return terms.lengthOf(term) > byteOffset
    ? characterAt(terms.addressOf(term) + byteOffset, terms.lengthOf(term) - byteOffset)
    : NO_CHARACTER;
}
