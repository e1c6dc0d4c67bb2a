// Function words, signs and operators in the box. All expectations are model-labelled.
import { expect, test } from 'vitest';
import { allIdsOf } from '../support/results.js';
import { BOX, en, finds, keystrokesOf, openBox, PAGE, text, titleFirst } from './box.js';

const operators = { ...en, spec: { operators: true } };

test('and finds ampersand', finds('salt and pepper', 'Salt & Pepper', 'Salt Flats', en));

test('and finds ampersand (2)', finds('terms and conditions', 'Terms & Conditions', 'Terms of Use', en));

test('ampersand finds and', finds('salt & pepper', 'Salt and Pepper', 'Salt Flats', en));

test('question with function words', finds('how do i reset the password', 'Reset password', 'Change language', en));

test(
  'question with function words (2)',
  finds('recipe for a lemon cake', 'Lemon cake recipe', 'Carrot cake recipe', en),
);

test('article typed but not stored', finds('the lanterns', 'Lanterns', 'The Porters', en));

test('title that is a stop word', titleFirst('us', 'Us', ['All of Us Together', 'User Manual'], en));

test('minus excludes word', finds('jaguar -car', 'Jaguar habitat', 'Jaguar car dealer', operators));

test('minus excludes word (2)', finds('pie -cinnamon', 'Plain apple pie', 'Cinnamon apple pie', operators));

test('field name in box', async () => {
  const session = await openBox(PAGE, {
    a: { title: 'Budget', body: 'Numbers' },
    b: { title: 'Minutes', body: 'About the budget' },
  });
  const got = await allIdsOf(session.searchText('title:budget', { ...BOX, operators: true }));
  expect(got).toEqual(['a']);
});

test('field name in box (2)', async () => {
  const session = await openBox(
    { title: text(), tag: text() },
    { a: { title: 'Plan', tag: 'work' }, b: { title: 'Plan for work', tag: 'home' } },
  );
  const got = await allIdsOf(session.searchText('plan tag:work', { ...BOX, operators: true }));
  expect(got).toEqual(['a']);
});

test('trailing star in box', finds('gard*', 'Garden plan', 'Kitchen plan', en));

test('lone star lists all', finds('*', ['Oak', 'Elm'], [], operators));

test('lone star lists all (2)', finds(' * ', ['Mug', 'Cup'], [], operators));

test(
  'a question is answered at every key of its last word',
  finds(keystrokesOf('how do i reset the password', 20), 'Reset password', 'Change language', en),
);

test(
  'a function word at the end is optional',
  finds(['reset the', 'reset the ', 'reset my'], 'Reset password', 'Change language', en),
);

test('function words are needed without a language', finds('the lanterns', 'The Lanterns', 'Lanterns'));

test('a quoted function word is needed', finds(['"the" lanterns', '"the lanterns"'], 'The Lanterns', 'Lanterns', en));

test('function words are needed if they are all there is', finds('to be or not', 'To be or not to be', 'To be', en));

test('a sign is optional', finds('$ 20', ['Under $20', 'Under 20'], 'Under $30'));

test('a sign is needed if it is all there is', finds('$', 'Under $20', 'Under 20'));

test('a contraction of a function word is optional', finds("what's the password", 'Reset password', 'What now', en));
test('and still counts', titleFirst("it's magic", "It's Magic", ['Magic', "Magic, it's said"], en));
