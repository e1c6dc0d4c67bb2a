// Words that are typed together and stored apart, or the reverse. All expectations are model-labelled.
import { describe, test } from 'vitest';
import { en, finds, keystrokesOf, titleFirst } from './box.js';

test('joined query finds spaced words', finds('icecream', 'Vanilla ice cream', 'Sour cream', en));

test('joined query finds spaced words (2)', finds('newyork', 'Hotels in New York', 'Hotels in York', en));

test('spaced query finds joined word', finds('tooth brush', 'Bamboo toothbrush', 'Paint brush', en));

test('spaced query finds joined word (2)', finds('water melon', 'Watermelon salad', 'Water bottle', en));

test('spaced query finds both spellings', finds('note book', ['Lined note book', 'Pocket notebook'], 'Cook book', en));

test('joined query finds three words', finds('AirFryerOven', 'Air fryer oven', 'Pizza oven', en));

test('joined query finds hyphenated word', finds('wifi', 'Wi-Fi setup', 'Printer setup', en));

test('joined query finds hyphenated word (2)', finds('nobake', 'No-bake cookies', 'Oat cookies', en));

test('hyphenated query finds joined word', finds('e-mail', 'Change your email', 'Change your name', en));

test('hyphenated query finds joined word (2)', finds('add-on', 'Install an addon', 'Install a theme', en));

test('hyphenated code first', titleFirst('B-7', 'B-7', ['7-B', 'B-70', 'Plan B for 7 people']));

test(
  'half of hyphenated word',
  finds('valley senior school', 'Valley Junior-Senior School', 'Valley Junior School', en),
);

test('word after slash', finds('abs pipe', 'PVC/ABS drain pipe', 'Copper pipe', en));

test('typographic hyphen', finds('tin-whistle', 'The Tin\u2010Whistle Reel', 'The Tin Cup'));

test('apostrophe left out', finds('cant stop', "Can't Stop", 'Bus Stop', en));

test('apostrophe left out (2)', finds('dont go', "Don't Go", 'Let Go', en));

test('possessive apostrophe left out', finds('bakers dozen', "A Baker's Dozen", 'Half a Dozen', en));

test('apostrophe typed but not stored', finds("won't wait", 'Wont Wait', 'Long Wait', en));

test('dotted initials typed plain', finds('usa', 'Made in the U.S.A.', 'Made in Peru', en));

test('dotted initials typed plain (2)', finds('phd thesis', 'My Ph.D. thesis', 'My first thesis', en));

test('letters and digits typed apart', finds('iso 9001', 'ISO9001 checklist', 'Safety checklist', en));

test('letters and digits typed apart (2)', finds('flour 5 kg', 'Flour 5kg', 'Flour 2kg', en));

test('digits of model number', finds('4200', 'Projector PX4200', 'Projector PX3100', en));

test('digits of model number (2)', finds('3080', 'Graphics card RTX3080', 'Graphics card RTX4070', en));

test('leading zero left out', finds('815', 'Memo 0815', 'Memo 0922'));

test('leading zero left out (2)', finds('ticket 42', 'Ticket 00042', 'Ticket 00057'));

test('phone typed without spaces', finds('01632960123', 'Ada 01632 960 123', 'Bo 01632 960 777'));

test('phone typed without spaces (2)', finds('2025550143', 'Cy (202) 555-0143', 'Di (202) 555-0177'));

test('phone typed with spaces', finds('0491 570 156', 'Ada 0491570156', 'Bo 0491570999'));

describe.each([[undefined], ['en']])('in the language %s', (language) => {
  test.for([
    [keystrokesOf('icecream', 2), 'Vanilla ice cream', 'Sour milk'],
    [keystrokesOf('tooth brush', 2), 'Bamboo toothbrush', 'Paint roller'],
    [keystrokesOf('wifi', 2), 'Wi-Fi setup', 'Printer setup'],
    [keystrokesOf('wi-fi', 2), 'WiFi setup', 'Printer setup'],
    [keystrokesOf('2025550143', 5), 'Cy (202) 555-0143', 'Di (303) 555-0177'],
    [keystrokesOf('202 555 0143', 6), 'Cy 2025550143', 'Di 3035550177'],
    [['tshirt', ...keystrokesOf('t-shirt', 3)], 'Plain T-shirt', 'Plain skirt'],
    [['obrien', ...keystrokesOf("o'brien", 3)], "Pat O'Brien", 'Pat Owen'],
    [['email', ...keystrokesOf('e mail', 3)], 'Your e-mail', 'Your name'],
    [keystrokesOf('ussr', 3), 'Maps of the U.S.S.R.', 'Maps of Peru'],
    [['u.s.a.', 'u s a', 'U.S.A'], 'Made in USA', 'Made in Peru'],
    [['10kg', '10 kg', '10-kg'], ['Rice 10 kg', 'Rice 10kg'], 'Rice 20 kg'],
    [['motherinlaw', 'mother in law'], ['Mother-in-law', 'Motherinlaw'], 'Father-in-law'],
    [['log in', 'login', 'log-in'], ['Log in', 'Login'], 'Sign up'],
    [['rocknroll', 'rock n roll'], "Rock 'n' roll", 'Rock cake'],
    [['1250', '1,250'], ['Lot 1,250', 'Lot 1250'], 'Lot 250'],
    [['7', '07', '007'], ['Agent 007', 'Agent 7'], 'Agent 17'],
  ])('%j find %j', ([typed, wanted, others]) => finds(typed, wanted, others, { language })());
});

test('a short number is not cut', finds('12', 'Room 12', 'Rooms 1 2'));

test('short numbers are not joined', finds('1 2', 'Rooms 1 2', 'Room 12'));

test('a joined word meets its plural', finds('tooth brushes', 'Bamboo toothbrush', 'Paint brush', en));

test.for([
  ['tshirt', 'Plain T-shirt'],
  ['email', 'Change your e-mail'],
  ['obrien', "Pat O'Brien"],
])('%s finds a word that starts with a single letter, from its third key on', ([typed, title]) =>
  finds(keystrokesOf(typed, 3), title, 'Plain hat')(),
);
