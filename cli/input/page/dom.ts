// The text that a reader sees in a tree of HTML.
import { type AnyNode, type Document, type Element, hasChildren, isTag, isText } from 'domhandler';
import { parseDocument } from 'htmlparser2';

const UNSEEN_TAGS = new Set(['script', 'style', 'template', 'svg', 'title']);
/** Any other tag ends a line. */
const INLINE_TAGS = new Set(
  'a abbr b bdi big cite code data del dfn em font i ins kbd mark q s samp small span strong sub sup time tt u var wbr'.split(
    ' ',
  ),
);
/** What a link to the heading beside it shows. */
const ANCHOR_SIGN = /^\s*(?:[#¶§\u200b\uf0c1]|🔗)\s*$/u;
const ORDINAL_ENDING = /^(st|nd|rd|th|e|er|re|ème|[oa])$/;

/** As XHTML has it, `<script/>` is closed, though a browser would take the rest of an HTML page for its code. */
export function parseHtml(html: string): Document {
  return parseDocument(html, { recognizeSelfClosing: true, recognizeCDATA: true });
}

/** With a line for each block. It does not recurse, since unclosed tags can nest thousands deep. */
export function textOf(roots: AnyNode[], leftOut?: Set<AnyNode>): string {
  let text = '';
  const pending: (AnyNode | string)[] = roots.toReversed();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (typeof node === 'string') text += node;
    else if (isText(node)) text += node.data.replace(/\s+/g, ' ');
    else if (hasChildren(node)) {
      const border = isTag(node) ? borderOf(node) : '';
      text += border;
      if (leftOut?.has(node) || (isTag(node) && isUnseen(node))) continue;
      if (isTag(node) && node.name === 'img' && !isBadge(node)) text += node.attribs.alt ?? '';
      pending.push(border);
      for (let index = node.children.length - 1; index >= 0; index--) pending.push(node.children[index]);
    }
  }
  return text
    .replace(/ {2,}/g, ' ')
    .replace(/ ?\n\s*/g, '\n')
    .trim();
}

function borderOf(element: Element): string {
  // A footnote's mark is no part of the word before it.
  if (element.name === 'sup') return ORDINAL_ENDING.test(ownText(element)) ? '' : ' ';
  if (element.name === 'img') return ' ';
  const isCodeBlock = element.name === 'code' && nameOf(element.parent) === 'pre';
  return INLINE_TAGS.has(element.name) && !isCodeBlock ? '' : '\n';
}

/** A picture that is a link, or that adorns a heading, says nothing about the page. */
function isBadge({ parent }: Element): boolean {
  return /^(a|h\d)$/.test(nameOf(parent));
}

export function nameOf(node: AnyNode | null | undefined): string {
  return node && isTag(node) ? node.name : '';
}

function isUnseen(element: Element): boolean {
  return UNSEEN_TAGS.has(element.name) || (element.name === 'a' && ANCHOR_SIGN.test(ownText(element)));
}

function ownText({ children }: Element): string {
  return children.length === 1 && isText(children[0]) ? children[0].data : '';
}
