// Typos, and synonyms as they are typed. All expectations are model-labelled.
import { test } from 'vitest';
import { en, finds, keystrokesOf, titleFirst } from './box.js';

const synonyms = (map) => ({ ...en, spec: { synonyms: map } });

test('typo in first letter', finds('nora kampbell', 'Nora Campbell', 'Nora Castle'));

test('first letter missing', finds('nstall guide', 'Install guide', 'Style guide', en));

test('typo in four letter word', finds('dsek lamp', 'Desk lamp', 'Floor lamp', en));

test('typo in four letter word (2)', finds('bule shirt', 'Blue shirt', 'Green shirt', en));

test('singular before last word', finds('bee garden', 'Bees in the garden', 'Cats in the garden', en));

test('no typos in barcode', finds('400638133393', '400638133393', '400638133394'));

test('no typos in part number', finds('HX4410', 'HX4410', ['HX4470', 'HX4411']));

test('no typos in part number (2)', finds('CR2033', [], ['Battery CR2032', 'Battery CR2430']));

test(
  'synonyms for two words',
  finds('couch crimson', 'Red sofa', 'Blue sofa', synonyms({ couch: ['sofa'], crimson: ['red'] })),
);

test('synonym is not a prefix', finds('oregon', 'Salem, OR', 'Orchard tools', synonyms({ oregon: ['or'] })));

test('synonym gets no typos', finds('television', 'Small TV', 'Small TX cable', synonyms({ television: ['tv'] })));

test('synonym of plural', finds('couches', 'Leather sofa', 'Leather belt', synonyms({ couch: ['sofa'] })));

test('synonym of plural (2)', finds('lorries', 'Used truck', 'Used van', synonyms({ lorry: ['truck'] })));

test(
  'synonym while typing',
  finds(['sneak', 'sneake', 'sneaker'], 'White trainer', 'White shirt', synonyms({ sneaker: ['trainer'] })),
);

test('synonym with typo', finds('eggplnat', 'Baked aubergine', 'Baked potato', synonyms({ eggplant: ['aubergine'] })));

test('four letters allow only a swap', finds(['dusk', 'dekk', 'dsk'], [], 'Desk'));

test('each swap in four letters', finds(['edsk', 'dsek', 'deks'], 'Desk lamp', 'Floor lamp'));

test('three letters allow no swap', finds('cta', [], 'Cat'));

test(
  'a typo is forgiven at every later key',
  finds(keystrokesOf('recieve payment', 5), 'Receive payment', 'Send payment', en),
);

test(
  'a swap in four letters is forgiven at every later key',
  finds(keystrokesOf('kyeboard', 4), 'Keyboard', 'Cupboard'),
);

test('a word comes before its synonym', titleFirst('couch', 'Couch', ['Sofa'], synonyms({ couch: ['sofa'] })));
