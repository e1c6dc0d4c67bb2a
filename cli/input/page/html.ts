// The content of a web page, without the menus that all pages of its site share.
import { selectAll, selectOne } from 'css-select';
import type { AnyNode, Element } from 'domhandler';
import { UsageError } from '../../errors.js';
import type { ReadOptions } from '../record.js';
import { parseHtml, textOf } from './dom.js';
import type { Page } from './reader.js';

const MAIN = 'main:not([hidden]), [role=main]';
const MENUS = 'nav, noscript, dialog, [role=navigation], [role=search], [role=menu], [role=menubar], pre button';
/** These frame the page, unless they are part of an article. */
const FRAME = `:is(header:not(:has(h1)), footer, aside):not(:is(article, section, ${MAIN}) *), [role=banner], [role=contentinfo], [role=complementary]`;
/** Older pages tell only by a class or an id. */
const MENU_NAME = /nav|menu|sidebar|breadcrumb|\btoc\b|table-of-contents|header|footer|pager|pagination/i;

export function fromHtml(html: string, file: string, { content, note }: ReadOptions): Page {
  const root = parseHtml(html);
  const title = textOf(select('title:not(svg *)', root)[0]?.children ?? []) || textOf(select('h1', root).slice(0, 1));
  if (content) {
    const chosen = outermost(select(content, root));
    if (chosen.length > 0) return { title, text: textOf(chosen) };
    note(`${file}: nothing in it matches --content ${content}, so its main content was taken`);
  }
  const main = outermost(select(MAIN, root));
  const parts = main.length > 0 ? main : [root];
  const menus = parts.flatMap((part) => [...select(`${MENUS}, ${FRAME}`, part), ...unmarkedMenus(part)]);
  // Some pages put all they have into a menu, or leave their main element for a script to fill.
  const text = textOf(parts, new Set(menus)) || textOf([root], new Set(select(MENUS, root))) || textOf([root]);
  if (!text) note(`${file}: the page has no text`);
  return { title, text };
}

function select(selector: string, root: AnyNode): Element[] {
  try {
    return selectAll<AnyNode, Element>(selector, root, { relativeSelector: false });
  } catch (error) {
    throw new UsageError(`Cannot use the selector ${selector}: ${(error as Error).message}`);
  }
}

function outermost(elements: Element[]): Element[] {
  const all = new Set<AnyNode>(elements);
  const isInside = ({ parent }: AnyNode): boolean => parent !== null && (all.has(parent) || isInside(parent));
  return elements.filter((element) => !isInside(element));
}

/** Blocks that are mostly links, and either are named like a menu or come before the content. */
function unmarkedMenus(root: AnyNode): Element[] {
  const blocks = select('div, section, ul, ol, table, td, p, header, footer, h1', root);
  const headingAt = blocks.findIndex(({ name }) => name === 'h1');
  const proseAt = blocks.findIndex(
    (block) => block.name === 'p' && letterCount([block]) > 2 * letterCount(linksIn(block)),
  );
  return blocks.filter((block, index) => {
    const isNamed = MENU_NAME.test(`${block.attribs.class} ${block.attribs.id}`);
    if ((!isNamed && index >= Math.max(headingAt, proseAt)) || selectOne<AnyNode, Element>('h1', block)) return false;
    const links = linksIn(block);
    const leastLinks = isNamed ? 1 : index < headingAt ? 2 : 5;
    return links.length >= leastLinks && letterCount(links) >= letterCount([block]) * (isNamed ? 0.5 : 0.8);
  });
}

function linksIn(block: Element): Element[] {
  return select('a[href]', block);
}

function letterCount(nodes: AnyNode[]): number {
  return textOf(nodes).replace(/[^\p{L}\p{N}]/gu, '').length;
}
