import { expect, test } from 'vitest';
import { note, openNotes, openTexts, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';
import { all, allIdsOf } from '../support/results.js';

const between = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)).filter((character) =>
    /[\p{Lu}\p{Ll}\p{Lo}\p{Nd}]/u.test(character),
  );

const SPACED = [
  between(0x30, 0x7a),
  between(0xc0, 0x24f),
  between(0x1e00, 0x1eff),
  between(0x386, 0x3ce),
  between(0x400, 0x45f),
  between(0x531, 0x586),
  between(0x5d0, 0x5ea),
  between(0x621, 0x64a),
  between(0x905, 0x939),
  between(0xb85, 0xbb9),
  between(0x10d0, 0x10fa),
  between(0x1200, 0x1248),
  between(0xff21, 0xff5a),
  between(0x10400, 0x1044f),
];
const UNSPACED = [
  between(0x4e00, 0x4e40),
  between(0x3041, 0x30fa),
  between(0xac00, 0xac80),
  between(0xe01, 0xe2e),
  between(0x20000, 0x20020),
];
const SEPARATORS = [' ', ' ', ', ', '. ', '\n', '\t', ' (', ') ', '-', '/', '! 🍕 ', ' — ', '\u00a0', '、'];

function randomDocument(random) {
  const words = random.list(1, 12, () => {
    const alphabet = random.pick([...SPACED, ...UNSPACED]);
    const letters = random.list(1, random.chance(0.03) ? 150 : 9, () => random.pick(alphabet));
    return { letters, isRun: UNSPACED.includes(alphabet) };
  });
  let text = '';
  for (const word of words) {
    word.start = text.length;
    text += word.letters.join('');
    word.end = text.length;
    text += random.pick(SEPARATORS);
  }
  return { words, text };
}

async function openRandomDocuments(seed, language) {
  const random = new Random(seed);
  const documents = random.list(60, 60, () => randomDocument(random));
  const session = await openTexts({ ...documents.map(({ text }) => text) }, { language });
  const find = async (id, typed, spec) =>
    (await session.searchText(typed, { filterDocumentIds: [`${id}`], snippetCount: 1, ...spec }).getNextPage())[0];
  return { random, documents, find };
}

test.each([undefined, 'en', 'ru'])('any word finds its document, and is sliced out (language %s)', async (language) => {
  const { random, documents, find } = await openRandomDocuments(1, language);
  for (const [id, { words, text }] of documents.entries()) {
    for (const { start, end } of words) {
      const typed = text.slice(start, end).normalize(random.pick(['NFC', 'NFD']));
      const result = await find(id, typed, { prefix: 'none', maxSnippetSize: 30 });
      const ranges = result?.matchInfos.map(({ exactMatchRange }) => exactMatchRange);
      expect(ranges, `${typed} in ${text}`).toContainEqual({ start, end });
      for (const { fullText, ...match } of result.matchInfos) {
        for (const part of ['exactMatch', 'submatch', 'snippet']) {
          expect(match[part]).toBe(text.slice(match[`${part}Range`].start, match[`${part}Range`].end));
        }
        expect([...match.snippet].length).toBeLessThanOrEqual(30);
      }
    }
  }
});

test('any stretch of a script without spaces is found', async () => {
  const { random, documents, find } = await openRandomDocuments(2);
  for (const [id, { words }] of documents.entries()) {
    for (const { letters } of words.filter(({ isRun }) => isRun)) {
      const from = random.int(0, letters.length - 1);
      const typed = letters.slice(from, random.int(from + 1, letters.length)).join('');
      expect(await find(id, typed), typed).toBeDefined();
    }
  }
});

test.each([undefined, 'en'])('a document stays found while its text is typed (language %s)', async (language) => {
  const { documents, find } = await openRandomDocuments(3, language);
  for (const [id, { text }] of documents.slice(0, 25).entries()) {
    let typed = '';
    for (const character of [...text].slice(0, 40)) {
      typed += character;
      expect(await find(id, typed, { snippetCount: 0 }), `${typed} of ${text}`).toBeDefined();
    }
  }
});

test.each([
  ["The captain's log", 'en'],
  ['Set max_retry_count in config.yaml', 'en'],
  ['Mail jane.doe@example.org about v2.0.1, $1,250.50 and C++', undefined],
  ["L'avion qu'il aime aujourd'hui", 'fr'],
  ["Un'altra storia dell'arte", 'it'],
])('%s stays found while it is typed', async (text, language) => {
  const session = await openTexts({ text }, { language });
  for (let length = 1; length <= text.length; length++) {
    expect(await allIdsOf(session.searchText(text.slice(0, length))), text.slice(0, length)).toEqual(['text']);
  }
});

test('no text makes searchText fail, and every range lies in its text', async () => {
  const random = new Random(4);
  const pieces = [
    ...'"""“”«»\'’()[]{}\\*:-+~^<>=!&|.,;_#@$%   \n\0aAßİé中文かﾞ한กำא½ﷺ🍕🏽🇫\u0301\u200d\ufe0f\u20e3\u00ad',
    ...['\ud800', '\udc00', ' AND ', ' OR ', 'running', 'the', '3.14', 'x'.repeat(140), 'a_b', "l'"],
  ];
  const piece = () => (random.chance(0.1) ? String.fromCodePoint(random.int(0, 0x1ffff)) : random.pick(pieces));
  const noise = (most) => random.list(0, most, piece).join('');
  const session = await openNotes({
    plain: TEXT,
    stemmed: { ...TEXT, language: 'fr', cardinality: 'repeated' },
    verbatim: { ...TEXT, tokenizer: 'verbatim' },
    address: { ...TEXT, tokenizer: 'rfc822', language: 'en' },
  });
  const values = () => ({ plain: noise(30), stemmed: [noise(9), noise(9)], verbatim: noise(3), address: noise(20) });
  (await session.put(random.list(40, 40, (id) => note(`${id}`, values())))).checkSuccess();

  let matchCount = 0;
  for (let run = 0; run < 1000; run++) {
    const typed = noise(run % 200 === 0 ? 3000 : 6);
    const spec = {
      match: random.pick(['all', 'any']),
      prefix: random.pick(['last', 'all', 'none']),
      typos: random.pick([0, 1, 2, 'auto']),
      synonyms: { a: [noise(3)] },
      snippetCount: 2,
      maxSnippetSize: random.int(0, 20),
      resultCountPerPage: 40,
    };
    const matches = (await all(session.searchText(typed, spec))).flatMap(({ matchInfos }) => matchInfos);
    const broken = matches.filter(
      ({ fullText, exactMatchRange: { start, end }, submatchRange }) =>
        !(start >= 0 && start < submatchRange.end && submatchRange.end <= end && end <= fullText.length),
    );
    expect(broken, JSON.stringify(typed)).toEqual([]);
    matchCount += matches.length;
  }
  expect(matchCount).toBeGreaterThan(1000);
});
