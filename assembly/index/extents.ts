// Finds the value that a position lies in, for code that starts anew with each of a document's many terms.
import { Extent, extentCountOf, firstExtentOf } from './documents';

/** Of a document that has any. */
export function lastExtentOf(doc: u32): Extent {
  return extentAfter(firstExtentOf(doc), extentCountOf(doc) - 1);
}

/** The first extent from `from` up to `last` that ends after `position`. */
export function findExtent(from: Extent, last: Extent, position: u32): Extent {
  let extent = from;
  for (let count = distanceOf(from, last); count > 0; ) {
    const half = count >> 1;
    const isBefore = extentAfter(extent, half).end <= position;
    extent = select(extentAfter(extent, half + 1), extent, isBefore);
    count = select(count - half - 1, half, isBefore);
  }
  assert(position < extent.end, 'a position past the end of its document');
  return extent;
}

export function extentAfter(extent: Extent, count: i32): Extent {
  return changetype<Extent>(changetype<usize>(extent) + count * offsetof<Extent>());
}

export function distanceOf(from: Extent, to: Extent): u32 {
  return <u32>((changetype<usize>(to) - changetype<usize>(from)) / offsetof<Extent>());
}
