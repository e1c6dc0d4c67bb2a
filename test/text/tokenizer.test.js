import { describe, expect, test } from 'vitest';
import { Tokenizer, TokenKind } from '../../worker/text/analyzer.ts';
import { Random } from '../support/random.js';
import { analyzer, core, place, readStream, terms } from './harness.js';

const layout = (text, tokenizer) =>
  analyzer.tokens(text, tokenizer).map(({ term, position, kind }) => `${position} ${TokenKind[kind]} ${term}`);

describe('plain', () => {
  test.each([
    ['Red,green;(blue) x-ray 12:30 file.7 ends.', 'red green blue x ray 12 30 file 7 ends'],
    ['3.14 1,250.5 mp3 camelCase', '3.14 1,250.5 mp3 camelcase'],
    ["won’t 'quoted' dogs'", "won't won t quoted dogs"],
    ['v2.0.1 1.2.3 _foo snake_ ___', 'v2.0.1 v2 0 1 1.2.3 1 2 3 _foo foo snake_ snake'],
    ['C++ $5 5€ a=b', 'c + + $ 5 5 € a = b'],
    ['C# f#m ab# #c 1# c#️⃣', 'c# c f# f m ab c 1 c #⃣'],
    ['pizza🍕night 👩🏽‍🚀🇫🇷🇩🇪 ❤️ #️⃣1️⃣', 'pizza 🍕 night 👩🏽‍🚀 🇫🇷 🇩🇪 ❤ #⃣ 1⃣'],
    ['Fondant™ 1½ H₂O ①a', 'fondant tm 1 1 2 h2o 1 a'],
    ['col·legi a·b צה"ל צה״ל', 'collegi a b צהל צהל'],
    ['soft\u00adhyphen zero\u200bwidth nul\0byte \ufeffbom', 'softhyphen zero width nul byte bom'],
    ['น้ำ ๑๒', 'น น้ ้ ้ำ ำ 12'],
    ['हिन्दी भाषा', 'हिन्दी भाषा'],
  ])('%s', (text, expected) => {
    expect(terms(text).join(' ')).toBe(expected);
  });

  test('parts and characters take positions, and compounds and pairs share them', () => {
    expect(layout('max_retry 图书馆x')).toEqual([
      '0 Compound max_retry',
      '0 Part max',
      '1 Part retry',
      '2 Character 图',
      '2 Pair 图书',
      '3 Character 书',
      '3 Pair 书馆',
      '4 Character 馆',
      '5 Word x',
    ]);
    expect(readStream()).toMatchObject({ wordCount: 5, positionCount: 6 });
  });

  test('spans slice the words out of the original text', () => {
    const text = '🍕 Cafe\u0301, 𝐁𝐨𝐥𝐝 \ud800Straße ｶﾞ';
    const slices = analyzer.tokens(text).map(({ start, end }) => text.slice(start, end));
    expect(slices).toEqual(['🍕', 'Cafe\u0301', '𝐁𝐨𝐥𝐝', 'Straße', 'ｶﾞ']);
  });

  test('a long term is cut between code points, and its span is not', () => {
    expect(analyzer.tokens(`a${'я'.repeat(100)}`)).toMatchObject([{ term: `a${'я'.repeat(63)}`, start: 0, end: 101 }]);
    expect(terms(`${'a'.repeat(200)}_end`)).toEqual(['a'.repeat(128), 'end']);
  });

  test('the shortcut for simple words agrees with the core', () => {
    const text = ` Two  WORDS 4u ${'x'.repeat(300)} z`;
    expect(analyzer.tokens(text)).toEqual(analyzer.tokens(`${text}!`));
  });
});

test('verbatim keeps a value as it is', () => {
  const bytes = Buffer.from('Café, World!'.repeat(20));
  core.exports.tokenize(Tokenizer.Verbatim, place(bytes), bytes.length);
  expect(readStream().tokens).toMatchObject([{ term: bytes.toString(), start: 0, end: bytes.length }]);
  core.exports.tokenize(Tokenizer.Verbatim, place(bytes), 0);
  expect(readStream().tokens).toEqual([]);
});

test('rfc822 adds entries and addresses to the plain words', () => {
  expect(layout('"Park, Zoë" (a;b) <z-p@north.test>; al@east', Tokenizer.Rfc822)).toEqual([
    '0 Compound "park, zoe" (a;b) <z-p@north.test>',
    '0 Word park',
    '1 Word zoe',
    '2 Word a',
    '3 Word b',
    '4 Word <',
    '5 Compound z-p@north.test',
    '5 Compound z-p',
    '5 Word z',
    '6 Word p',
    '7 Compound north.test',
    '7 Part north',
    '8 Part test',
    '9 Word >',
    '10 Compound al@east',
    '10 Word al',
    '11 Word east',
  ]);
});

describe('on random text', () => {
  const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const WORDS = ['the ', 'Quick', ' ', ' ', 'fox ', '42', 'l', '. ', 'x'.repeat(31), 'Y'.repeat(64)];
  const AWKWARD = [..."..'',;__#*=\"@<>()é’ß中かﾞא·½🍕🏽🇫\u0301\u0338\u00ad\u200d\ufe0f\u20e3\u1100\u1161"];
  const FOLLOWING = ['a.b_', '.1', '\x80\x80\x80', '\xcc\xb8', '+'];

  function* samples(seed, count) {
    const random = new Random(seed);
    for (let i = 0; i < count; i++) {
      const calm = random.pick([3, 6, 40]);
      const pieces = Array.from({ length: random.int(0, 49) }, () => {
        const choice = random.int(0, calm - 1);
        if (choice === 0 && random.chance(1 / 8)) return Buffer.from([random.int(0x80, 0xff), random.int(0, 0xff)]);
        return Buffer.from(random.pick([AWKWARD, ASCII][choice] ?? WORDS));
      });
      const bytes = Buffer.concat(pieces);
      const length = Math.max(0, bytes.length - random.int(0, 1));
      yield { address: place(bytes, random.pick(FOLLOWING)), length, label: bytes.toString('hex', 0, length) };
    }
  }

  test('the SIMD path gives what the scalar one gives', () => {
    for (const { address, length, label } of samples(1, 8000)) {
      core.exports.tokenizeScalar(address, length);
      const expected = JSON.stringify(readStream());
      core.exports.tokenize(Tokenizer.Plain, address, length);
      expect(JSON.stringify(readStream()), label).toBe(expected);
    }
  });

  test.each([Tokenizer.Plain, Tokenizer.Rfc822])('tokenizer %i keeps its promises', (tokenizer) => {
    for (const { address, length, label } of samples(2, 4000)) {
      core.exports.tokenize(tokenizer, address, length);
      const { tokens, positionCount } = readStream();
      const broken = tokens.filter(
        ({ term, start, end, position, kind, isCompound }, index) =>
          !/^\P{Cc}+$/u.test(term) ||
          start >= end ||
          end > length ||
          position < tokens[index - 1]?.position ||
          position >= positionCount ||
          (tokenizer === Tokenizer.Plain && isCompound !== (kind === TokenKind.Compound)),
      );
      expect(broken, label).toEqual([]);
    }
  });
});
