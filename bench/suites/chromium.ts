// The keystroke suite in a real browser, beside MiniSearch.
import { chromiumPath, HOW_TO_GET_CHROMIUM, launchChromium } from '../../test/support/browser.js';
import { type Measure, measureOf, Script, tabulate } from '../boxes/script.js';
import { index, type PageEngine, setUp, typeCold } from '../browser/page.js';
import { PAGE_MODULE, withSite } from '../browser/site.js';
import { CORPORA, type Corpus } from '../corpora/texts.js';
import { THREADS } from '../engines/index.js';
import { callOnce, type Remote } from '../harness/isolate.js';
import { inRounds, race } from '../harness/rounds.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

async function measure(
  report: Report,
  settings: Settings,
  corpus: Corpus,
  start: () => Promise<Remote>,
): Promise<Measure[]> {
  const script = new Script(corpus, settings);
  const engines = settings.among<PageEngine>([...THREADS, 'minisearch']);
  const warm = await race(engines, script.settings, {
    module: PAGE_MODULE,
    setUp,
    inputOf: (engine) => ({ engine, texts: script.texts(engine) }),
    start,
  });
  const cold = await inRounds(engines, settings.longRounds, async (engine) =>
    callOnce(await start(), typeCold, { engine, fields: corpus.fields, texts: script.texts(engine, { isCold: true }) }),
  );
  const indexing = await inRounds(settings.among(THREADS), settings.longRounds, async (engine) =>
    callOnce(await start(), index, { engine }),
  );
  return [
    ...Object.values(script.judge(report, warm, cold)),
    measureOf('Indexing with stems', indexing, ({ ms }) => ms),
    measureOf("The page's longest task meanwhile", indexing, ({ longestTaskMs }) => longestTaskMs),
  ];
}

export async function run(report: Report, settings: Settings): Promise<void> {
  if (!chromiumPath) {
    console.log(`Left out, as no Chromium was found. ${HOW_TO_GET_CHROMIUM}`);
    return;
  }
  const browser = await launchChromium();
  try {
    const corpora = Object.entries(CORPORA).slice(0, settings.isQuick ? 1 : undefined);
    for (const [name, load] of corpora) {
      const corpus = load(settings);
      const measures = await withSite(browser, corpus, (start) => measure(report, settings, corpus, start));
      tabulate(report, `${name} in Chromium ${Number.parseInt(browser.version(), 10)}`, measures);
    }
  } finally {
    await browser.close();
  }
}
