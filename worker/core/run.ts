import { type Address, type Handle, HIT_BYTES, HitLayout, type Null } from './abi.generated.js';
import { DocSet } from './doc-set.js';
import { Highlighter } from './highlighter.js';
import { ChildOffer, type Children } from './join.js';
import type { Wasm } from './wasm.js';

export interface SortKey {
  /** `NOT_FOUND` for a type without the property. */
  columnOfType: Int32Array;
  /** Null if no column has strings. */
  collation: Handle<'Collation'> | Null;
  isDescending: boolean;
  /** Whether the columns differ in kind. */
  isMixed: boolean;
}

export interface Order {
  program: Handle<'Program'>;
  isAscending: boolean;
  /** They come before the program. */
  sortKeys: SortKey[] | undefined;
  /** For a program that reads their signals. */
  children: Children | undefined;
}

/** One run of a plan: it selects or ranks once, and can then highlight what it found. */
export class Run {
  private readonly wasm: Wasm;
  private readonly run: Handle<'Run'>;

  constructor(wasm: Wasm, run: Handle<'Run'>) {
    this.wasm = wasm;
    this.run = run;
  }

  selectAll(): DocSet {
    return new DocSet(this.wasm, this.wasm.exports.selectAll(this.run));
  }

  /** The best `limit` matches, at least one. Without `isSorted` they come in any order. */
  rank({ program, isAscending, sortKeys, children }: Order, limit: number, isSorted: boolean): Hits {
    const { exports } = this.wasm;
    const signals = exports.newSignals(this.run, children?.groups ?? 0, isAscending);
    return new Hits(this.wasm, signals, exports.rank(signals, program, this.putSortKeys(sortKeys), limit, isSorted));
  }

  /** For some of the run's results. `snippetSize` is in code points, and zero for none. */
  highlighter(results: DocSet, snippetSize: number): Highlighter {
    return new Highlighter(this.wasm, this.wasm.exports.beginHighlights(this.run, results.bits, snippetSize));
  }

  private putSortKeys(sortKeys: SortKey[] | undefined): Handle<'List<SortKey>'> | Null {
    if (!sortKeys) return 0;
    const { wasm } = this;
    const keys = wasm.exports.newSortKeys();
    for (const { columnOfType, collation, isDescending, isMixed } of sortKeys) {
      wasm.exports.addSortKey(keys, wasm.put(columnOfType), collation, isDescending, isMixed);
    }
    return keys;
  }
}

/** Documents and their ranking signals, by place. */
export class Hits {
  readonly count: number;
  private readonly wasm: Wasm;
  private readonly signals: Handle<'Signals'>;
  private readonly collector: Handle<'Collector'>;
  private readonly address: Address;

  constructor(wasm: Wasm, signals: Handle<'Signals'>, collector: Handle<'Collector'>) {
    this.wasm = wasm;
    this.signals = signals;
    this.collector = collector;
    this.count = wasm.exports.hitCount(collector);
    this.address = wasm.exports.hitsOf(collector);
  }

  docAt(place: number): number {
    return this.wasm.words[(this.address + place * HIT_BYTES + HitLayout.doc) >>> 2];
  }

  signalAt(place: number): number {
    return this.wasm.floats[(this.address + place * HIT_BYTES + HitLayout.signal) >>> 3];
  }

  /** The value of another of the plan's programs, by place. */
  evaluate(program: Handle<'Program'>): Float64Array {
    const first = this.wasm.exports.evaluateForHits(this.signals, this.collector, program) >>> 3;
    return this.wasm.floats.slice(first, first + this.count);
  }

  /** `columnOfType` has the column that names their parents, or `NOT_FOUND`. */
  offerAsChildren(columnOfType: Int32Array): ChildOffer {
    return new ChildOffer(this.wasm, this.address, this.count, columnOfType);
  }
}
