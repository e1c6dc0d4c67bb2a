import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { pages, ROOT, readPage } from './pages.js';

const withoutCode = (text) => text.replace(/^```.*?^```$/gms, '');

/** As GitHub makes them: a heading that is repeated gets a number. */
function anchorsOf(text) {
  const slugs = [...withoutCode(text).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

function leadsSomewhere(from, link) {
  const [file, anchor] = link.split('#');
  const path = file ? posix.join(from, '..', file) : from;
  return existsSync(join(ROOT, path)) && (!anchor || anchorsOf(readPage(path)).includes(anchor));
}

test('every link between pages leads to a file, and to a heading if it names one', () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...withoutCode(text).matchAll(/\]\((?!https?:)([^)]+)/g)]
      .filter(([, link]) => !leadsSomewhere(path, link))
      .map(([, link]) => `${path}: ${link}`),
  );
  expect(broken).toEqual([]);
});
