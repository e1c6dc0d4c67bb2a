// Inputs of the kinds that search boxes get wrong. All expectations are model-labelled.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openTexts } from '../support/database.js';
import { allIdsOf, sortedIdsOf } from '../support/results.js';

const CASES = JSON.parse(readFileSync(new URL('../fixtures/typed-text.json', import.meta.url), 'utf8'));

test.each(CASES)('$name', async ({ documents, typed, language, spec, match, notMatch, first }) => {
  const found = await allIdsOf((await openTexts(documents, { language })).searchText(typed, spec));
  expect(found).toEqual(expect.arrayContaining(match));
  expect(found.filter((id) => notMatch.includes(id))).toEqual([]);
  if (first) expect(found[0]).toBe(first);
});

test.each([
  ['東京タワーに行きました', '京都の東にあります', ['東京', 'たわー', 'ﾀﾜｰ', '行', '東京 タワー', '京タワーに']],
  ['서울특별시에서 만나요', '부산에 갑니다', ['특별', '서울'.normalize('NFD'), '울']],
  ['iPhone15を買った', '本を読んだ', ['iphone', '買った', 'iPhone15を']],
  ['𠮷野家', '吉田', ['𠮷', '𠮷野']],
  ['ต้นไม้ใหญ่', 'ไม่ใช่', ['ไม้', 'ใหญ่']],
  ['ພາສາລາວ', 'ສະບາຍດີ', ['ລາວ']],
  ['ភាសាខ្មែរ', 'សួស្តី', ['ខ្មែរ']],
  ['कल आना', 'काल', ['कल']],
  ['パン', 'ハン バン', ['ぱん', 'パン'.normalize('NFD'), 'ﾊﾟﾝ']],
  ['Мой дом', 'Мои дома', ['мой', 'МОЙ'.normalize('NFD')]],
  ['Старый за́мок', 'Старый дом', ['замок']],
  ['İSTANBUL ılık', 'Ankara', ['istanbul', 'ıstanbul', 'ILIK']],
  ['Łódź Ærø Þórður Đà Nẵng Ħamrun œuvre', 'Oslo', ['lodz', 'aero', 'thordur', 'da nang', 'hamrun', 'oeuvre']],
  ['Cafe\u0301 STRAẞE', 'Tea', ['café', 'CAFE', 'strasse', 'straße']],
  ['ﬁnal Ｔｏｋｙｏ 𝐁𝐨𝐥𝐝 x²', 'other', ['final', 'tokyo', 'bold', 'x2']],
  ['ᾠδή στην Ελλάδα', 'θάλασσα', ['ωδη', 'ΕΛΛΑΔΑ']],
  ['שָׁלוֹם עוֹלָם', 'בוקר', ['שלום', 'עוֹלם']],
  ['كـتـاب أحمد ١٢٣', 'قلم', ['كتاب', 'احمد', '123']],
  ['hy\u00adphen zero\u200dwidth \u202ahidden\u202c', 'other', ['hyphen', 'zerowidth', 'hidden']],
  ['no\u00a0break wide\u3000space line\u2028end', 'other', ['break', 'space', 'end']],
  ['l’avion d’Anne, dell’arte, O’Brien', 'other', ['avion', "l'avion", 'anne', 'arte', 'brien', "o'brien"]],
  ['jane.doe@example.org', 'john@sample.net', ['jane', 'doe', 'example.org', 'org', 'jane.doe@example.org']],
  ['https://docs.example.com/a/page_two.html', 'other', ['example.com', 'docs', 'two', 'page_two.html']],
  ['__init__ and MAX_RETRY_COUNT', 'max count', ['init', '__init__', 'retry_count', 'max_retry_count']],
  ['version v2.0.1 at 192.168.10.1', 'version v3', ['v2', 'v2.0', '192.168', '192.168.10.1']],
  ['pi is 3.14', 'pi is 314 or 3 14', ['3.14']],
  ['state-of-the-art', 'state', ['state of the art', 'state-of-the-art', 'art']],
  ['❤️ 👍🏽 🇫🇷', '💔 👎 🇩🇪', ['❤', '👍', '👍🏽', '🇫🇷']],
  ['__proto__ toString hasOwnProperty', 'other', ['__proto__', 'tostring', 'hasOwn']],
  ['this AND that OR NOT', 'this that', ['this AND that', 'NOT', 'OR']],
  [
    'Oat milk recipe',
    'Rice cake recipe',
    ['+oat -milk', 'milk~', 'oat | milk', '<oat>', 'oat*', '*milk', 'oat \\', '[oat', 'oat)', '"oat mi', 'oat: "'],
  ],
])('%s is found, and %s is not', async (wanted, other, inputs) => {
  const session = await openTexts({ wanted, other });
  for (const typed of inputs) expect(await allIdsOf(session.searchText(typed)), typed).toEqual(['wanted']);
});

test('C, C# and C++ each come first when typed', async () => {
  const texts = { 'C#': 'Guide to C#', 'C++': 'Guide to C++', C: 'Guide to C', Cobol: 'Guide to Cobol' };
  const session = await openTexts(texts);
  for (const typed of ['C', 'C#', 'C++']) expect((await allIdsOf(session.searchText(typed)))[0]).toBe(typed);
  expect(await allIdsOf(session.searchText('c#'))).not.toContain('Cobol');
  expect(await sortedIdsOf(session.search('C#', { termMatch: 'exactOnly' }))).toEqual(['C', 'C#', 'C++']);
});

test('blank text finds all, and punctuation nothing', async () => {
  const session = await openTexts({ a: 'Really? Yes!', b: '' });
  for (const typed of ['', ' \t\n', '\u3000']) expect(await session.searchText(typed).getCount()).toBe(2);
  for (const typed of ['?', '""', '...', '*', '-', '\\', '。', '\0']) {
    expect(await session.searchText(typed).getCount(), typed).toBe(0);
  }
});

test.each([
  ['en', 'She studies happily', 'study'],
  ['es', 'Los niños cantaban', 'cantar'],
  ['fr', 'Les chevaux de l’écurie', 'cheval ecuries'],
  ['de', 'Die alten Häuser', 'haus'],
  ['it', 'I gatti dormono', 'gatto'],
  ['pt', 'Duas canções', 'cancao'],
  ['nl', 'De oude boeken', 'boek'],
  ['sv', 'De röda bilarna', 'bilen'],
  ['ru', 'Полка с книгами', 'книги'],
])('in %s, %s is found by %s', async (language, text, typed) => {
  const spec = { prefix: 'none' };
  expect(await allIdsOf((await openTexts({ text }, { language })).searchText(typed, spec))).toEqual(['text']);
  expect(await allIdsOf((await openTexts({ text })).searchText(typed, spec))).toEqual([]);
});
