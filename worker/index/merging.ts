import type { Core } from '../core/core.js';
import { pause } from '../pacer.js';

/**
 * A segment is merged with all newer ones when together they are this many times its size. At rest that leaves sizes
 * that fall by a factor of three, so few segments; during a bulk write it is seldom, so little is copied twice.
 */
export enum MergeRatio {
  AtRest = 0.5,
  InBulk = 47,
}

/** About a millisecond. */
const STEP_BYTES = 128 << 10;

/** The first of the segments that are due to be merged, if any are. */
export function dueMerge({ exports }: Core, ratio: MergeRatio): number | undefined {
  let first: number | undefined;
  let newerBytes = 0;
  for (let index = exports.segmentCount() - 1; index >= 0; index--) {
    // An empty segment counts for something, or a run of them would never be merged.
    const bytes = exports.segmentBytes(index) + 1;
    if (newerBytes >= bytes * ratio) first = index;
    newerBytes += bytes;
  }
  return first;
}

/** Searches may run meanwhile; writes must wait. */
export async function mergeSegments(core: Core, ratio: MergeRatio): Promise<void> {
  if (dueMerge(core, ratio) === undefined) return;
  core.exports.seal();
  core.exports.beginMerge(dueMerge(core, ratio) as number);
  while (!core.exports.continueMerge(STEP_BYTES)) await pause();
}

/** Ends a bulk write. */
export async function settle(core: Core): Promise<void> {
  core.exports.finishWriting();
  await mergeSegments(core, MergeRatio.AtRest);
}

/** Makes all documents searchable. A merge that is under way moves on too, in case searches leave it no other turn. */
export function prepareToSearch({ exports }: Core): void {
  exports.seal();
  exports.continueMerge(STEP_BYTES / 8);
}
