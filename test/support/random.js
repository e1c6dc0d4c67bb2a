/** A seeded generator (mulberry32), so that a failing run can be repeated. */
export class Random {
  constructor(seed) {
    this.state = seed >>> 0;
  }

  /** From 0 up to 1. */
  next() {
    this.state = (this.state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  int(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  /** Picks the item of rank r in proportion to about 1 / r, as words occur in text. */
  zipf(items) {
    return items[Math.floor((items.length + 1) ** this.next()) - 1];
  }

  /** Between `least` and `most` results of `make`. */
  list(least, most, make) {
    return Array.from({ length: this.int(least, most) }, (_, index) => make(index));
  }

  subset(items) {
    return items.filter(() => this.chance(0.5));
  }
}
