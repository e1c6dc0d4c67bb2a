import { expect, test } from 'vitest';
import { FUNCTION_WORDS } from '../../worker/text/function-words.ts';
import { isFunctionWord, KNOWN_LANGUAGES, languageId } from '../../worker/text/languages.ts';
import { analyzer, core, kernels, place, readStream } from './harness.js';

const stems = (code, word) => analyzer.stems(languageId(code), word);
const share = (some, others) => some.some((stem) => others.includes(stem));

function finds(code, typed, word) {
  const reached = [...stems(code, typed), ...analyzer.completionStems(languageId(code), typed)];
  return analyzer.fold(word).startsWith(analyzer.fold(typed)) || share(reached, stems(code, word));
}

test('language ids never change', () => {
  expect(KNOWN_LANGUAGES).toEqual(['en', 'es', 'fr', 'de', 'it', 'pt', 'nl', 'sv', 'ru']);
  expect(['EN', 'pt-BR', 'ru_RU', 'xx', '', 'constructor'].map(languageId)).toEqual([1, 6, 9, ...Array(3)]);
});

test.each([
  ['en', 'run Running runs ＲＵＮＳ'],
  ['en', 'captain captain’s captains'],
  ['es', 'informacion información informaciones'],
  ['es', 'canciones canción cancion'],
  ['es', 'hablábamos hablabamos hablar'],
  ['es', 'policía policia policias'],
  ['es', 'historia historias'],
  ['fr', 'préférées preferees prefere préférer'],
  ['fr', 'activité activites activités'],
  ['de', 'Häuser hauser haus Ha\u0308user'],
  ['it', 'parlerò parlero parlare'],
  ['pt', 'canção canções cancao cancoes'],
  ['pt', 'informação informacoes informar'],
  ['nl', 'boeken boek'],
  ['sv', 'bilarna bilar bil'],
  ['ru', 'Ёлки елка ёлками'],
])('in %s, these meet: %s', (code, words) => {
  for (const one of words.split(' ')) {
    for (const other of words.split(' ')) expect(share(stems(code, one), stems(code, other)), one + other).toBe(true);
  }
});

test.each([
  ['en', 'run', 'running'],
  ['en', 'study', 'studies'],
  ['en', 'happy', 'happiness'],
  ['en', 'stop', 'stopped'],
  ['en', 'make', 'making'],
  ['en', 'connect', 'connections'],
  ['en', 'inform', 'information'],
  ['en', 'quick', 'quickly'],
  ['en', 'emotion', 'emotional'],
  ['en', 'possible', 'possibility'],
  ['es', 'cantar', 'cantarían'],
  ['fr', 'important', 'importance'],
  ['it', 'parlare', 'parlerebbe'],
  ['it', 'dormire', 'dormivano'],
  ['pt', 'falar', 'falasse'],
  ['ru', 'делать', 'делается'],
  ['es', 'canción', 'canciones'],
  ['es', 'hablar', 'hablando'],
  ['fr', 'cheval', 'chevaux'],
  ['de', 'Kind', 'Kindern'],
  ['sv', 'bil', 'bilarna'],
  ['ru', 'книга', 'книгами'],
])('in %s, %s stays found while %s is typed', (code, word, typed) => {
  const prefixes = Array.from(typed, (_, index) => typed.slice(0, index + 1));
  expect(prefixes.filter((prefix) => !finds(code, prefix, word))).toEqual([]);
});

test.each([
  ['carp', 'car'],
  ['planet', 'plan'],
  ['carpet', 'carp'],
  ['bee', 'be'],
])('%s does not find %s', (typed, word) => {
  expect(finds('en', typed, word)).toBe(false);
});

test('stemWord writes stems behind their lengths, and leaves the tokens alone', () => {
  analyzer.tokens('Two, tokens');
  const before = readStream();
  const word = Buffer.from('Ёлками');
  const address = place(word, ' '.repeat(1024));
  expect(kernels.stemWord(analyzer, languageId('ru'), address, word.length, address + 512)).toBe(1);
  expect([...core.bytes.subarray(address + 512, address + 519)]).toEqual([6, ...Buffer.from('елк')]);
  expect(readStream()).toEqual(before);
});

test('function words are listed in their folded form', () => {
  for (const code of KNOWN_LANGUAGES) {
    for (const word of FUNCTION_WORDS[code].split(/\s+/)) expect(analyzer.fold(word)).toBe(word);
  }
  expect(['the', 'wing', 'constructor'].map((word) => isFunctionWord(1, word))).toEqual([true, false, false]);
});
