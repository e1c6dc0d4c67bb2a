import { expect, test } from 'vitest';
import { BUILT_IN } from '../../worker/text/built-in.ts';
import { isFunctionWord, KNOWN_LANGUAGES, languageId, languageOf } from '../../worker/text/languages.ts';
import { analyzer, core, kernels, place, readStream } from './harness.js';

for (const code of KNOWN_LANGUAGES) if (!BUILT_IN[code]) await import(`../../dist/languages/${code}.js`);

const stems = (code, word) => analyzer.stems(languageId(code), word);
const share = (some, others) => some.some((stem) => others.includes(stem));

function finds(code, typed, word) {
  const reached = [...stems(code, typed), ...analyzer.completionStems(languageId(code), typed)];
  return analyzer.fold(word).startsWith(analyzer.fold(typed)) || share(reached, stems(code, word));
}

test('language ids never change', () => {
  expect(KNOWN_LANGUAGES.join(' ')).toBe(
    'en es fr de it pt nl sv ru ar da fi hu no ro tr uk el ga hi hy id lt ne sr ta',
  );
  expect(['no', 'nb', 'nn-NO'].map(languageId)).toEqual([14, 14, 14]);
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
  ['ar', 'مدرسة مدرسه المدرسة المدرسه بالمدرسة'],
  ['ar', 'أطفال اطفال الأطفال الاطفال'],
  ['ar', 'سيارة سيارات السيارات'],
  ['ar', 'كِتَاب الكتاب كتاب'],
  ['da', 'æble æbler æblerne aeblerne'],
  ['fi', 'kylä kylässä kylassa kylästä'],
  ['hu', 'ház házak házból hazbol házakban'],
  ['nb', 'båt båten båtene batene'],
  ['ro', 'lucrează lucreaza lucrare'],
  ['ro', 'activități activităţi activitati activitate'],
  ['tr', 'kitap kitaplar kitapları kitaplari KİTAPLARI KITAPLARI kitabı'],
  ['tr', 'ışık IŞIKLAR ışıklarında isiklarinda'],
  ['tr', 'göz gözler gozler gözlerinde'],
  ['tr', 'çocuk çocuğu cocugu'],
  ['uk', 'книга книги книгою Книгами'],
  ['el', 'δρόμος δρόμοι ΔΡΟΜΟΥΣ δρομου'],
  ['ga', 'bád mbád bhád'],
  ['hi', 'लड़का लड़के लड़कों'],
  ['hy', 'քաղաքներ քաղաքների քաղաքներում'],
  ['id', 'baca membaca dibaca bacaan'],
  ['lt', 'gatvė gatvėje gatveje gatvės'],
  ['ne', 'किताब किताबहरू किताबमा'],
  ['sr', 'knjiga knjige књигама'],
  ['ta', 'புத்தகம் புத்தகங்கள்'],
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
  ['ar', 'معلم', 'معلمات'],
  ['da', 'hus', 'husene'],
  ['fi', 'talo', 'taloissa'],
  ['hu', 'ház', 'házakban'],
  ['no', 'bil', 'bilene'],
  ['ro', 'copac', 'copacilor'],
  ['tr', 'kitap', 'kitaplardan'],
  ['uk', 'книга', 'книгами'],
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

test('a Ukrainian stem does not depend on the word before it', () => {
  const again = () => analyzer.stemsToIndex(languageId('uk'), 'можливостью');
  expect([again(), again()]).toEqual([again(), again()].reverse());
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
    for (const word of languageOf(languageId(code)).functionWords) expect(analyzer.fold(word)).toBe(word);
  }
  expect(['the', 'wing', 'constructor'].map((word) => isFunctionWord(1, word))).toEqual([true, false, false]);
});
