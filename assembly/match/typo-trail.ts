// A term that starts like "keyboa" within an edit also starts like "keybo" within one. So a segment keeps where its last
// few walks for typos ended, and the walk for the next keystroke goes only there.
import { Segment } from '../index/segment';
import { List } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { Pattern } from '../plan/plan';
import { TermRange } from './term-range';

/** Enough for the words of a few texts. */
const TRAIL_COUNT: u32 = 8;
const MAX_TEXT_BYTES: u32 = 24;
const MAX_STRETCHES: u32 = 120;

/** Terms from `first` up to `limit`. */
@unmanaged
export class Stretch {
  first: u32;
  limit: u32;

  @inline
  get next(): Stretch {
    return changetype<Stretch>(changetype<usize>(this) + offsetof<Stretch>());
  }
}

/** Followed by its text, and then by its stretches, of which the last lies past all terms. */
@unmanaged
class Trail {
  /** Zero if it is unused. */
  maxEdits: u32;
  length: u32;

  @inline
  get text(): usize {
    return changetype<usize>(this) + offsetof<Trail>();
  }

  @inline
  get stretches(): Stretch {
    return changetype<Stretch>(this.text + MAX_TEXT_BYTES);
  }
}

const TRAIL_BYTES: u32 = <u32>offsetof<Trail>() + MAX_TEXT_BYTES + (MAX_STRETCHES + 1) * <u32>offsetof<Stretch>();
const EVERYWHERE = memory.data<u32>([0, u32.MAX_VALUE]);

function trailAt(segment: Segment, index: u32): Trail {
  return changetype<Trail>(segment.trails.addressOf(index * TRAIL_BYTES));
}

/** The longest that the pattern continues. */
function findTrail(segment: Segment, pattern: Pattern): Trail | null {
  let best: Trail | null = null;
  for (let i: u32 = 0; i < segment.trails.length / TRAIL_BYTES; i++) {
    const trail = trailAt(segment, i);
    if (trail.maxEdits !== pattern.maxEdits || trail.length > pattern.length) continue;
    if ((!best || trail.length > best.length) && bytesEqual(trail.text, pattern.text, trail.length)) best = trail;
  }
  return best;
}

/** The first of the ascending stretches outside of which no term matches the pattern. */
export function stretchesFor(segment: Segment, pattern: Pattern): Stretch {
  const trail = findTrail(segment, pattern);
  return trail ? trail.stretches : changetype<Stretch>(EVERYWHERE);
}

/** `completions` has, from `from` on, all that the pattern has in the segment. They replace the trail that led there. */
export function keepTrail(segment: Segment, pattern: Pattern, completions: List<TermRange>, from: u32): void {
  if (pattern.length > MAX_TEXT_BYTES || completions.length - from > MAX_STRETCHES) return;
  segment.trails.padTo(TRAIL_COUNT * TRAIL_BYTES);
  const followed = findTrail(segment, pattern);
  const trail = followed ? followed : trailAt(segment, segment.trailCount++ % TRAIL_COUNT);
  trail.maxEdits = pattern.maxEdits;
  trail.length = pattern.length;
  memory.copy(trail.text, pattern.text, pattern.length);
  let stretch = trail.stretches;
  for (let i = from; i < completions.length; i++, stretch = stretch.next) {
    stretch.first = completions[i].first;
    stretch.limit = completions[i].limit;
  }
  stretch.first = u32.MAX_VALUE;
  stretch.limit = u32.MAX_VALUE;
}
