// Indexes all of WordNet in memory, through the worker, and searches it: npm start -- "molten lava"
import { createInterface } from 'node:readline';
import { SingleBar } from 'cli-progress';
import { defineDocument, highlight, openSession } from 'fondant-search';
import { scoresOf } from './scores.js';
import { readWordNet } from './wordnet.js';

const SAMPLE_QUERY = 'molten lava';
const HIT_COUNT = 8;

const Entry = defineDocument('Entry', {
  words: { type: 'string', cardinality: 'repeated', indexing: 'prefixes' },
  gloss: { type: 'string', indexing: 'prefixes' },
  partOfSpeech: { type: 'string' },
});

const hasColour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
const style = (code, text) => (hasColour ? `\x1b[${code}m${text}\x1b[0m` : text);
const mark = (text) => (hasColour ? style('1;33', text) : `[${text}]`);

async function indexWordNet(session) {
  const entries = readWordNet();
  const scores = scoresOf(entries);
  const bar = new SingleBar({
    format: 'Indexing WordNet {bar} {value} of {total}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
  });
  // `put` pulls from the generator as fast as the worker indexes, so the bar shows real progress.
  function* documents() {
    for (const [index, { id, words, gloss, partOfSpeech }] of entries.entries()) {
      if (index % 1000 === 0) bar.update(index);
      const properties = { words: words.split(', '), gloss, partOfSpeech };
      yield { schemaType: Entry.schemaType, id, score: scores.get(id), properties };
    }
  }
  await session.setSchema({ schemas: [Entry] });
  const started = performance.now();
  bar.start(entries.length, 0);
  const result = await session.put(documents()).finally(() => bar.stop());
  result.checkSuccess();
  const seconds = (performance.now() - started) / 1000;
  console.log(`Indexed ${entries.length.toLocaleString('en')} WordNet entries in ${seconds.toFixed(2)} s`);
}

function highlighted(hit, path, plain = (text) => text) {
  return highlight(hit, path)
    .map(({ text, isMatch }) => (isMatch ? mark(text) : plain(text)))
    .join('');
}

async function search(session, text, typos = 0) {
  const started = performance.now();
  const results = session.searchText(text, {
    typos,
    propertyWeights: { Entry: { words: 3 } },
    resultCountPerPage: HIT_COUNT,
    snippetCount: HIT_COUNT,
  });
  const [hits, count] = await Promise.all([results.getNextPage(), results.getCount()]);
  const milliseconds = performance.now() - started;
  if (count === 0 && typos === 0) return search(session, text, 'auto');

  console.log();
  for (const hit of hits) {
    const { words, partOfSpeech } = hit.document.as(Entry);
    const names = words.map((_, index) => highlighted(hit, `words[${index}]`, (plain) => style('1', plain)));
    console.log(`${names.join(', ')} ${style('2', `(${partOfSpeech})`)}\n  ${highlighted(hit, 'gloss')}`);
  }
  const found = `${count.toLocaleString('en')} ${count === 1 ? 'match' : 'matches'}${typos ? ', allowing for typos,' : ''}`;
  if (count > 0) console.log();
  console.log(style('2', `${found} in ${milliseconds.toFixed(1)} ms`));
}

async function prompt(session) {
  console.log(`Type some words, such as "${SAMPLE_QUERY}". An empty line or Ctrl-D ends.`);
  const lines = createInterface({ input: process.stdin, output: process.stdout, prompt: '\nsearch> ' });
  let isOpen = true;
  lines.on('close', () => {
    isOpen = false;
  });
  lines.prompt();
  for await (const line of lines) {
    if (!line.trim()) break;
    await search(session, line);
    if (isOpen) lines.prompt();
  }
  lines.close();
}

const text = process.argv.slice(2).join(' ').trim();
const session = await openSession({ database: 'wordnet' });
await indexWordNet(session);
if (text) await search(session, text);
else if (process.stdin.isTTY && process.stdout.isTTY) await prompt(session);
else {
  console.log(`Searching for "${SAMPLE_QUERY}". To choose the words: npm start -- "your words"`);
  await search(session, SAMPLE_QUERY);
}
await session.close();
