// Other ways to write a word, in several scripts. All expectations are model-labelled.
import { test } from 'vitest';
import { finds, keystrokesOf, titleFirst } from './box.js';

test('russian yo typed as ye', finds('елка', 'Ёлка', 'Сосна', { language: 'ru' }));

test(
  'russian yo while typing',
  finds(['зеле', 'зелен', 'зелены', 'зеленый'], 'Зелёный чай', 'Белый чай', { language: 'ru' }),
);

test('russian yo while typing (2)', finds(['сче', 'счет'], 'Счёт на оплату', 'Акт сверки', { language: 'ru' }));

test('russian yo in name without language', finds('Петр', 'Пётр', 'Иван'));

test('umlaut typed as two letters', finds('oel', 'Öl', 'Essig', { language: 'de' }));

test('umlaut typed as two letters (2)', finds('tuer', 'Tür', 'Fenster', { language: 'de' }));

test(
  'umlaut two letters while typing',
  finds(['mu', 'mue', 'muel', 'muell', 'mueller'], 'Müller', 'Schmidt', { language: 'de' }),
);

test('vietnamese without marks', finds('duong di den cho', 'Đường đi đến chợ', 'Nhà ga mới'));

test('arabic attached preposition', finds('القلم', 'كتبت بالقلم', 'كتبت رسالة'));

test('hindi nukta left out', finds('सब्जी', 'ताज़ा सब्ज़ी', 'ताज़ा फल'));

test('hindi nukta in short word', finds('जरा', 'ज़रा सुनो', 'अभी सुनो'));

test('hindi nukta in short word (2)', finds('फोन', 'नया फ़ोन', 'नया घर'));

test('turkish word with dotless i', finds(['sayıcı', 'SAYICI'], 'Sayıcı ayarları', 'Ekran ayarları'));

test(
  'korean while composing',
  finds(['부산 ㅎ', '부산 해', '부산 행', '부산 해우', '부산 해운'], '부산 해운대', '부산 서면'),
);

test('korean while composing (2)', finds(['ㄱ', '기', '김', '김ㅊ', '김치'], '김치 만들기', '된장'));

test('simplified finds traditional', finds('图书馆', '市立圖書館', '市立醫院'));

test('simplified finds traditional (2)', finds('電腦', '电脑维修', '手机维修'));

test('chinese quoted part of word', finds('"大背"', '大背包', '大手袋'));

test('chinese one character', finds('包', ['大背包', '电脑 包'], '大手袋'));

test('chinese keywords run together', finds('杭州小学', '杭州第二实验小学', '杭州火车站'));

test('chinese keywords run together (2)', finds('修改密码', '如何修改登录密码', '如何修改头像'));

test('chinese keywords with space', finds('杭州 小学', '杭州第二实验小学', '杭州火车站'));

test.for([
  [keystrokesOf('ёлка', 2), 'Елка', 'Сосна'],
  [keystrokesOf('müller', 3), 'Mueller', 'Schmidt'],
  [keystrokesOf('koeln', 2), 'Köln', 'Bonn'],
  [['strasse', 'straße', 'groesse', 'größe', 'grosse'], 'Größe der Straße', 'Breite der Gasse'],
  [['हिंदी', 'हिन्दी'], ['हिंदी', 'हिन्दी'], 'मराठी'],
  [['हँसी', 'हंसी'], ['हँसी', 'हंसी'], 'खुशी'],
  [keystrokesOf('图书馆'), '市立圖書館', '市立醫院'],
  [['東京天気', '東京の天気'], ['東京の天気', '東京天気予報'], '大阪の天気'],
])('%j find %j', ([typed, wanted, others]) => finds(typed, wanted, others)());

test('a whole run comes before its shorter runs', titleFirst('杭州小学', '我在杭州小学读书', ['杭州第二小学']));

test('the characters as typed come before their variants', titleFirst('图书馆', '图书馆', ['圖書館']));

test.for([
  ['a compound vowel', ['ㄱ', '고', '과', '광', '과이', '과일'], '과일', '나무'],
  ['the vowel ㅟ', ['ㄱ', '구', '귀', '귓', '귀시', '귀신'], '귀신', '나무'],
  ['the vowel ㅢ', ['ㅇ', '으', '의', '읫', '의사'], '의사', '나무'],
  ['a compound tail', ['ㄷ', '다', '달', '닭', '닭ㄱ', '닭고', '닭곡', '닭고기'], '닭고기', '나무'],
  ['a compound tail that comes apart', ['다', '달', '닭', '달갸', '달걀'], '달걀', '나무'],
  ['the tail ㅄ', ['어', '업', '없', '없ㅇ', '없으', '없음'], '없음', '나무'],
  ['a doubled tail that moves on', ['아', '앆', '아까'], '아까', '나무'],
])('a Korean hit stays while %s is composed', ([, typed, wanted, others]) => finds(typed, wanted, others)());

test('a Korean syllable does not become one with another vowel', finds('고', ['고기', '과일'], ['구름', '가방']));

test('only the last Korean syllable is unfinished', finds('고 일', '고 일', '과 일'));

test('nothing is composed without a prefix', finds('고', '고기', '과일', { spec: { prefix: 'none' } }));
