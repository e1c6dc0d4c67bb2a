// Parts of words, codes and numbers. All expectations are model-labelled.
import { test } from 'vitest';
import { en, finds, keystrokesOf, titleFirst } from './box.js';

const operators = { ...en, spec: { operators: true } };
const infix = (language) => ({ language, spec: { infix: true } });

test('camel case part', finds('timeout', 'setRequestTimeout', 'setRequestHeader', en));

test('camel case part (2)', finds('limit', 'maxUploadLimit', 'maxUploadCount', en));

test('camel case typed as words', finds('order by date', 'findOrderByDate', 'findUserByName', en));

test('camel case typed whole first', titleFirst('SocketError', 'SocketError', ['Socket closed with an error']));

test('german compound tail', finds('jacke', 'Regenjacke blau', 'Regenhose blau', infix('de')));

test('german compound tail (2)', finds('verzekering', 'Reisverzekering afsluiten', 'Reisgids kopen', infix('nl')));

test('middle of word', finds('berry', 'Blueberry jam', 'Apricot jam', infix('en')));

test('middle of word (2)', finds('cillin', 'Amoxicillin capsules', 'Ibuprofen capsules', infix('en')));

test('middle of sku', finds('kx12', ['lamp-kx12-white', 'lampkx12white'], 'lamp-mm90-white', infix()));

test('leading wildcard', finds('*bahn', 'Seilbahn', 'Seilzug', operators));

test('start of hyphenated sku', finds('TOY-004', ['TOY-004-1180-21', 'TOY-004-2270-08'], 'TOY-005-1180-21'));

test('start of sku at every key', finds(['GT22', 'GT22R', 'GT22RS', 'GT22RSX'], ['GT22RSXA', 'GT22RSX9B'], 'MM10RSXA'));

test(
  'model with every suffix',
  finds('BRK250', ['BRK250', ...[...'ABCDEFGHN'].map((letter) => `BRK250${letter}`)], 'Fuse box'),
);

test('whole ip address', finds('10.4.8.15', 'Gateway at 10.4.8.15', ['Printer at 10.4.8.25', 'Camera at 10.8.4.15']));

test('start of ip address', finds('10.4.8', 'Gateway at 10.4.8.15', 'Camera at 10.9.7.15'));

test('last part of ip address', finds('215', 'Gateway at 10.4.8.215', 'Camera at 10.9.7.16'));

test('longer number is no match', finds('70000', [], ['Room 7000', 'Room 700']));

test.for([
  [keystrokesOf('timeout', 2), 'setRequestTimeout', 'setRequestHeader'],
  [keystrokesOf('request timeout', 2), 'setRequestTimeout', 'setHeader'],
  [['requestTimeout', 'RequestTimeout', 'setrequesttimeout'], 'setRequestTimeout', 'setHeader'],
  [keystrokesOf('iphone 15', 2), 'iPhone15 case', 'Pixel8 case'],
  [keystrokesOf('iphone15', 2), 'iPhone 15 case', 'Pixel 8 case'],
  [['xml', 'parser', 'xml parser'], 'XMLParser', 'JSONReader'],
  [['http', 'http request'], 'XMLHttpRequest', 'XMLDocument'],
  [['42', '0042', 'inv 42'], 'INV0042', 'INV0057'],
  [['donald'], 'McDonald', 'McIntyre'],
])('%j find %j', ([typed, wanted, others]) => finds(typed, wanted, others)());

test('a part meets its plural', finds('timeouts', 'setRequestTimeout', 'setRequestHeader', en));

test('encoded data has no parts', finds('42', 'Row 42', 'aB42cD9eF3gH7iJ1'));

test('the inside of a word needs infix', finds('berry', 'Berry jam', 'Blueberry jam'));

test('one letter is not looked for inside words', finds('b', 'Berry jam', 'Rhubarb jam', infix()));

test(
  'a match inside a word comes last',
  titleFirst('berry', 'A long list of each berry we sell', ['Blueberry'], infix()),
);
