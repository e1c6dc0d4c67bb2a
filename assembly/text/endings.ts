// Tables of word endings, for a stemmer. An ending of up to eight letters is compared as one number.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';

const BUCKETS: u32 = 256;
const SPACE: u32 = 0x20;
const ARROW: u32 = 0x3e;
const CARET: u32 = 0x5e;

/** The last eight bytes of a word, with the last one lowest, and zeros where the word is shorter. Reads before it. */
export function tailOf(word: usize, length: u32): u64 {
  const mask = select<u64>(u64.MAX_VALUE, ((<u64>1) << (length << 3)) - 1, length >= 8);
  return bswap(load<u64>(word + length - 8)) & mask;
}

@unmanaged
export class Ending {
  tail: u64;
  mask: u64;
  length: u32;
  /** With its first letter lowest. */
  replacement: u64;
  replacementLength: u32;
  /** In the same bucket. */
  next: Ending | null;
}

/** By their last two letters. */
@unmanaged
export class Endings {
  buckets: Vec<Ending | null>;

  /** The longest ending of a word. */
  find(tail: u64): Ending | null {
    let ending = this.buckets[bucketOf(tail)];
    while (ending && (tail & ending.mask) !== ending.tail) ending = ending.next;
    return ending;
  }
}

function bucketOf(tail: u64): u32 {
  return (<u32>tail * 11 + (<u32>tail >> 8)) % BUCKETS;
}

/**
 * From rules such as "ies>i ness ^dying>die", each followed by a space. An ending has at least two letters, and comes
 * after those that it ends in. Without a replacement it is removed. A ^ stands for the start of the word.
 */
export function newEndings(rules: string): Endings {
  const endings = create<Endings>();
  endings.buckets = create<Vec<Ending | null>>();
  endings.buckets.padTo(BUCKETS);
  let ending = create<Ending>();
  let isReplacement = false;
  for (let i = 0; i < rules.length; i++) {
    const code = <u32>rules.charCodeAt(i);
    if (code === SPACE) {
      ending.next = endings.buckets[bucketOf(ending.tail)];
      endings.buckets[bucketOf(ending.tail)] = ending;
      ending = create<Ending>();
      isReplacement = false;
    } else if (code === ARROW) {
      isReplacement = true;
    } else if (isReplacement) {
      ending.replacement |= (<u64>code) << (8 * ending.replacementLength++);
    } else {
      ending.mask = (ending.mask << 8) | 0xff;
      if (code === CARET) continue;
      ending.tail = (ending.tail << 8) | code;
      ending.length++;
    }
  }
  return endings;
}
