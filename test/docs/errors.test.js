import { expect, test } from 'vitest';
import { RESULT_CODES } from '../../wire/errors.ts';
import { readPage } from './pages.js';

test('the table of errors has every code once', () => {
  const listed = [...readPage('docs/errors.md').matchAll(/^\| `([A-Z_]+)` \|/gm)].map(([, code]) => code);
  expect(listed.toSorted()).toEqual(RESULT_CODES.toSorted());
});
