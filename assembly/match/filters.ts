// The filters of a run: which documents may be results, whatever they match.
import { Bits } from '../index/bits';
import { namespaces, types } from '../index/documents';
import { Slice, Vec } from '../memory/vec';
import { Run } from './run';

export function passesFilters(run: Run, doc: u32): bool {
  const allowedTypes = run.allowedTypes;
  const allowedNamespaces = run.allowedNamespaces;
  if (!run.filter.has(doc)) return false;
  if (allowedTypes && !allowedTypes[types[doc]]) return false;
  return !allowedNamespaces || allowedNamespaces[namespaces[doc]] !== 0;
}

/** All documents that pass. Not to be changed. */
export function filteredDocuments(run: Run): Bits {
  const allowedTypes = run.allowedTypes;
  const allowedNamespaces = run.allowedNamespaces;
  if (!allowedTypes && !allowedNamespaces) return run.filter;
  const bits = run.filter.copy();
  if (allowedTypes) keepAllowed(bits, types, allowedTypes);
  if (allowedNamespaces) keepAllowed(bits, namespaces, allowedNamespaces);
  run.filter = bits;
  run.allowedTypes = null;
  run.allowedNamespaces = null;
  return bits;
}

/** Takes out the documents whose value has a zero in `allowed`. */
export function keepAllowed<T>(bits: Bits, values: Vec<T>, allowed: Slice<u8>): Bits {
  const items = values.items;
  for (let first: u32 = 0; first < values.length; first += 32) {
    const word = bits.address + (first >> 3);
    if (!load<u32>(word)) continue;
    let kept: u32 = 0;
    for (let i = min(first + 32, values.length); i > first; i--) kept = (kept << 1) | allowed[<u32>items[i - 1]];
    store<u32>(word, load<u32>(word) & kept);
  }
  return bits;
}
