// Runs each keystroke of the query through both engines, and charts the times.
import { wrap } from 'comlink';
import { byId, element, formatCount, formatTime, hideProgress, showProgress } from './dom.js';

const MAX_KEYSTROKES = 24;

/** Fills MiniSearch from the stored dictionary, so it too works offline. */
export async function loadMiniSearch(dictionary) {
  const worker = new Worker('minisearch.js', { type: 'module' });
  const engine = wrap(worker);
  const broken = new Promise((_, reject) => {
    worker.onerror = () => reject(new Error('The MiniSearch worker did not start.'));
  });
  let done = 0;
  for await (const batch of dictionary.batches()) {
    showProgress(`MiniSearch is indexing: ${formatCount(done)} entries`, done, dictionary.size);
    await Promise.race([engine.add(batch), broken]);
    done += batch.length;
  }
  hideProgress();
  return { search: (query) => engine.search(query) };
}

/** The time covers the trip to the engine's worker and back, with hits, highlights, count and facets. */
export async function timedSearch(engines, engine, query) {
  const started = performance.now();
  const answer = await engines[engine].search(query);
  return { ...answer, engine, milliseconds: performance.now() - started };
}

export class Comparison {
  /** By query: what each engine took and found. */
  #measured = new Map();

  /** Gives up as soon as `isOutdated()`, since the next query reuses what was measured. */
  async show(engines, query, isOutdated) {
    const characters = [...query.text];
    const typed = characters.map((_, index) => characters.slice(0, index + 1).join('')).slice(-MAX_KEYSTROKES);
    const measured = new Map();
    for (const text of typed) {
      const key = JSON.stringify({ ...query, text });
      if (!this.#measured.has(key)) this.#measured.set(key, await measure(engines, { ...query, text }));
      if (isOutdated()) return;
      measured.set(key, this.#measured.get(key));
    }
    this.#measured = measured;
    draw([...measured.values()], Object.keys(engines));
  }
}

async function measure(engines, query) {
  const keystroke = { key: [...query.text].at(-1) };
  for (const engine of Object.keys(engines)) {
    const { milliseconds, count } = await timedSearch(engines, engine, query);
    keystroke[engine] = { milliseconds, count };
  }
  return keystroke;
}

function draw(keystrokes, engines) {
  const timesOf = (engine) => keystrokes.map((keystroke) => keystroke[engine].milliseconds);
  for (const engine of engines) {
    const times = timesOf(engine).sort((a, b) => a - b);
    const [median, slowest, found] = byId(`row-${engine}`).querySelectorAll('td');
    median.textContent = formatTime(times[times.length >> 1]);
    slowest.textContent = formatTime(times.at(-1));
    found.textContent = formatCount(keystrokes.at(-1)[engine].count);
  }
  const longest = Math.max(...engines.flatMap(timesOf));
  const bar = (engine, { milliseconds }) => {
    const node = element('i', { className: engine, title: `${engine}: ${formatTime(milliseconds)}` });
    node.style.height = `${(100 * milliseconds) / longest}%`;
    return node;
  };
  const column = (keystroke) => {
    const bars = engines.map((engine) => bar(engine, keystroke[engine]));
    return element('div', {}, element('span', {}, bars), element('kbd', {}, keystroke.key.trim() || '␣'));
  };
  byId('chart').replaceChildren(...keystrokes.map(column));
  byId('comparison').hidden = false;
}
