// What the keystroke suite types, checks and reports, in Node and in Chromium alike.
import type { Corpus } from '../corpora/texts.js';
import { type Keystroke, type Manner, Typing } from '../corpora/typing.js';
import { type ByEngine, entriesOf, labelOf, THREADS, type Thread } from '../engines/index.js';
import { answersOf, type Outcome } from '../harness/rounds.js';
import { type Figure, figureOf, ratio } from '../harness/timing.js';
import type { Pass } from '../harness/workloads.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';
import type { BoxEngine, Screen } from './types.js';

export interface Measure {
  label: string;
  unit: string;
  figures: ByEngine<Figure | undefined>;
}

const KEYSTROKE_COUNT = 500;
const COLD_COUNT = 250;
const QUICK_COUNT = 40;
/** MiniSearch takes a tenth of a second for a keystroke on WordNet, so it gets one in this many. */
const MINISEARCH_STRIDE = 19;
/** A keystroke runs through much more code than a bare query, which takes longer to be compiled. */
const WARM_UP_FACTOR = 5;

const MANNERS: Record<BoxEngine, Manner> = {
  inline: { marks: 'html' },
  worker: { marks: 'html' },
  fts5: { marks: 'plain', stemsPrefixes: true },
  minisearch: {},
};

export class Script {
  /** For the race of the warm engines. */
  readonly settings: Settings;
  private readonly typing: Typing;

  constructor(corpus: Corpus, settings: Settings) {
    this.settings = { ...settings, warmUpMs: WARM_UP_FACTOR * settings.warmUpMs };
    this.typing = new Typing(corpus, settings.isQuick ? QUICK_COUNT : KEYSTROKE_COUNT);
  }

  texts(engine: BoxEngine, { isCold = false } = {}): string[] {
    return this.keystrokesOf(engine, isCold).map(({ typed }) => typed);
  }

  /** Checks the screens, and gives the figures. */
  judge(
    report: Report,
    warm: ByEngine<Outcome<Screen>>,
    cold: ByEngine<Pass<Screen>[]>,
  ): Record<'median' | 'p99' | 'cold', Measure> {
    const engines = entriesOf(warm) as [BoxEngine, Outcome<Screen>][];
    for (const [engine, outcome] of engines) {
      report.wrong(labelOf(engine), [
        ...this.typing.problems(this.keystrokesOf(engine, false), answersOf(outcome, 0), MANNERS[engine]),
        ...this.typing.problems(this.keystrokesOf(engine, true), cold[engine]?.[0].answers ?? [], MANNERS[engine]),
      ]);
    }
    const measure = (
      label: string,
      statistic: 'median' | 'p99',
      passesOf: (engine: BoxEngine) => Pass<Screen>[] | undefined,
    ) => {
      const figures = engines.map(([engine]) => {
        const figure = figureOf(passesOf(engine), (pass) => pass[statistic]);
        if (engine !== 'minisearch') return [engine, figure];
        // Its sample is too small to have a 99th percentile.
        return [engine, figure && statistic === 'median' ? { ...figure, isRough: true } : undefined];
      });
      return { label, unit: 'µs', figures: Object.fromEntries(figures) };
    };
    return {
      median: measure('Median keystroke', 'median', (engine) => warm[engine]?.passes[0]),
      p99: measure('99th percentile', 'p99', (engine) => warm[engine]?.passes[0]),
      cold: measure(`Cold: median of the first ${COLD_COUNT}`, 'median', (engine) => cold[engine]),
    };
  }

  private keystrokesOf(engine: BoxEngine, isCold: boolean): Keystroke[] {
    const keystrokes = this.typing.keystrokes.slice(0, isCold ? COLD_COUNT : undefined);
    return engine === 'minisearch' ? keystrokes.filter((_, i) => i % MINISEARCH_STRIDE === 0) : keystrokes;
  }
}

/** A measure in milliseconds, from what each engine gave in each round. */
export function measureOf<Round>(label: string, rounds: ByEngine<Round[]>, pick: (round: Round) => number): Measure {
  const figures = entriesOf(rounds).map(([engine, each]) => [engine, figureOf(each, pick)]);
  return { label, unit: 'ms', figures: Object.fromEntries(figures) };
}

/** How many times faster Fondant is than the better peer. */
export function gain({ figures }: Measure, thread: Thread): number {
  const peers = [figures.fts5, figures.minisearch].flatMap((figure) => figure?.value ?? []);
  return ratio(peers.length > 0 ? Math.min(...peers) : undefined, figures[thread]);
}

export function tabulate(report: Report, corner: string, measures: Measure[]): void {
  const engines = entriesOf(measures[0].figures).map(([engine]) => engine);
  report.table(
    [corner, ...engines.map(labelOf), ...THREADS.map((thread) => `Times faster, ${thread}`)],
    measures.map((measure) => [
      `${measure.label}, ${measure.unit}`,
      ...engines.map((engine) => measure.figures[engine]),
      ...THREADS.map((thread) => gain(measure, thread)),
    ]),
  );
}
