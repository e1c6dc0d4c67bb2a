import { expect, test } from 'vitest';
import { analyzer, coveredLength, terms } from './harness.js';

test.each([
  ['case', 'МОСКВА ΔΡΟΜΟΣ δρόμος İı ẞ', 'москва δρομοσ δρομοσ ii ss'],
  ['accents', 'Crème Việt ÅNGSTRÖM ᾄδω', 'creme viet angstrom αδω'],
  ['other Latin letters', 'Łódź søster œuvre Æsir Þórð Đà ħ ƙ', 'lodz soster oeuvre aesir thord da h k'],
  ['compatibility forms', 'ﬁnal Ｗｉｄｅ１２ 𝐁𝐨𝐥𝐝 ⓐⓑ ﻻ', 'final wide12 bold ab لا'],
  ['kana', 'がらす ｶﾞﾗｽ からす', 'ガラス ガラス カラス'],
  ['Arabic', 'مَدْرَسَةٌ أحـمد ٤٢', 'مدرسه احمد 42'],
  ['Hebrew', 'שָׁלוֹם', 'שלום'],
  ['Cyrillic', 'Йод ёж за́мок ѝ', 'йод ёж замок и'],
  ['invisible characters', 'a\u200cb\u200dc\u200ed\ufe0f', 'abcd'],
])('folds %s', (_, text, expected) => {
  expect(analyzer.fold(text)).toBe(expected);
});

function* everyCharacter() {
  for (let code = 0x80; code < 0x30000; code++) {
    const character = String.fromCodePoint(code);
    if (/[^\p{Cn}\p{Cs}]/u.test(character)) yield character;
  }
}

test('composed and decomposed text give the same terms', () => {
  const differing = [...everyCharacter()].filter((character) => {
    const decomposed = character.normalize('NFD');
    return decomposed !== character && terms(`x${character}y`).join() !== terms(`x${decomposed}y`).join();
  });
  expect(differing).toEqual([]);
});

test('folded text is composed, and folds to itself', () => {
  const unstable = [...everyCharacter()].filter((character) => {
    const folded = analyzer.fold(character);
    return analyzer.fold(folded) !== folded || folded.normalize('NFC') !== folded;
  });
  expect(unstable).toEqual([]);
});

test.each([
  ['Running', 'run', 3],
  ['Cre\u0300me', 'cre', 4],
  ['Straße', 'stras', 5],
  ['ﬁnal', 'fin', 2],
  ['𝐁𝐨𝐥𝐝', 'bo', 4],
  ['ｶﾞﾗｽ', 'ガ', 2],
  ['été', '', 0],
])('in %s, the prefix "%s" covers %i units', (original, prefix, length) => {
  expect(coveredLength(original, prefix)).toBe(length);
});
