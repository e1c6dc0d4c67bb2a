import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Workspace } from './workspace.js';

const LINKS = ['Pans', 'Pots', 'Toasters', 'Woks', 'Urns']
  .map((name) => `<li><a href="${name}.html">${name}</a>`)
  .join('');
const BODY = '<p>Descale monthly.</p>';

/** The content, title and text of each. */
const PAGES = {
  'closed-script.xhtml': [
    `<html><head><script src="a.js"/><title>K</title></head><body>${BODY}</body></html>`,
    'K',
    'Descale monthly.',
  ],
  'main.html': [
    `<title>K</title><nav><ul><li>Toasters</ul></nav><main>${BODY}</main><div>Legal</div>`,
    'K',
    'Descale monthly.',
  ],
  'roles.html': [
    `<div role="navigation">Toasters</div><div role="main"><h1>K<a href="#k">#</a></h1>${BODY}</div>`,
    'K',
    'K\nDescale monthly.',
  ],
  'frame.html': [
    `<header>Shop</header><article><header>By Kim</header>${BODY}</article><footer>Legal</footer>`,
    'frame',
    'By Kim\nDescale monthly.',
  ],
  'named-menu.html': [`${BODY}<ul class="sidebar">${LINKS}</ul>`, 'named-menu', 'Descale monthly.'],
  'unnamed-menu.html': [`<h1>K</h1><ul>${LINKS}</ul>${BODY}`, 'K', 'K\nDescale monthly.'],
  'links-as-content.html': [
    `${BODY}<ul>${LINKS}</ul>`,
    'links-as-content',
    'Descale monthly.\nPans\nPots\nToasters\nWoks\nUrns',
  ],
  'only-a-menu.html': ['<nav>Toasters</nav><main></main>', 'only-a-menu', 'Toasters'],
  'marks.html': [
    '<p>Lisbon<sup>1</sup> on the 2<sup>nd</sup>, H<sub>2</sub>O</p>',
    'marks',
    'Lisbon 1 on the 2nd, H2O',
  ],
  'packed.html.gz': [gzipSync(BODY), 'packed', 'Descale monthly.'],
  'anchor.md': [
    '<script setup>\nimport X from "./x"\n</script>\n\n# Oiling `wood` {#oiling}\n\n## Oak {#oak}\n',
    'Oiling wood',
    'Oak',
  ],
  'link.md': ['# Oil [![Build](b.svg)](ci)\n\nSee [the guide](https://example.org/zebra).\n', 'Oil', 'See the guide.'],
  'code.md': [
    '```sh\n# no title\n```\n\nOil\n===\n\nA <script> tag.\n\n::: tip Mind\nit\n:::\n',
    'Oil',
    '# no title\nA <script> tag.\nMind it',
  ],
  'footnote.md': ['Oak[^1]\n\n[^1]: Quercus\n', 'footnote', 'Oak^1\nQuercus'],
  'component.mdx': ['import X from "./x"\n\n# Oil\n\n<X>Thin coats.</X>\n', 'Oil', 'Thin coats.'],
  'toml.md': ['+++\ntitle = "Spring sowing"\ntags = ["beds"]\n+++\n\nPeas.\n', 'Spring sowing', 'beds\nPeas.'],
  'folded.md': ['---\ntitle: >-\n  A year of\n  bread\nsince: 1.10\n---\nFlour.\n', 'A year of bread', '1.10\nFlour.'],
  'broken.md': ['---\ntitle: Bread: a year\n---\nFlour.\n', 'Bread: a year', 'Flour.'],
  'rules.md': ['---\nJust words\n\n---\nFlour.\n', 'rules', 'Just words\nFlour.'],
};

test('pages give their title and their content', async () => {
  const pages = Object.entries(PAGES);
  const space = new Workspace(Object.fromEntries(pages.map(([name, [content]]) => [name, content])));
  const { stderr } = await space.fondant('index', ...Object.keys(PAGES));
  expect(stderr).toMatch(/^note: broken\.md:1: the front matter is kept as text.*\n$/);
  expect(await space.records()).toEqual(pages.map(([id, [, title, text]]) => ({ id, title, text })));
  expect(await space.ids('"lisbon"')).toEqual(['marks.html']);
});

test('--content chooses the part of a page', async () => {
  const space = new Workspace({ 'a.html': `<nav>Toasters</nav><main>${BODY}</main>`, 'b.html': BODY });
  expect((await space.attempt('index', 'a.html', '--content', 'p[')).code).toBe(2);
  expect((await space.fondant('index', 'a.html', 'b.html', '--content', 'nav')).stderr).toMatch(/b\.html: nothing/);
  expect((await space.records()).map(({ text }) => text)).toEqual(['Toasters', 'Descale monthly.']);
});
