// Markdown as it reads once it is rendered, with its front matter.
import { DomUtils } from 'htmlparser2';
import MarkdownIt from 'markdown-it';
import { parse as parseToml } from 'smol-toml';
import { parse as parseYaml } from 'yaml';
import { at } from '../../errors.js';
import type { ReadOptions } from '../record.js';
import { nameOf, parseHtml, textOf } from './dom.js';
import type { Page } from './reader.js';

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n(.*?\n)??(?:\1|\.\.\.)[ \t]*(?:\n|$)/s;
/** As in `# Title {#anchor}`, or a comment in its place in MDX. */
const HEADING_ATTRIBUTES = /\s*\{(?::?\s*[#.][\p{L}\p{N}_][^{}]*|\/\*.*\*\/)\}\s*$/u;
/** The fence of a note or a tip. Its title is kept. */
const CONTAINER_FENCE = /^:{3,} *[\w-]*/gm;
const MDX_CODE = /^(import\s.*?['"]|export\s+(const|default|function)\s)/s;
/** Named in a sentence and never closed, these would hide all that follows. */
const SWALLOWING_TAG = /^<(script|style|template|title|textarea|svg|iframe|xmp|plaintext|noembed|noframes)\b/i;

const markdown = new MarkdownIt({ html: true });
markdown.renderer.rules.html_inline = (tokens, index) => {
  const { content } = tokens[index];
  const name = SWALLOWING_TAG.exec(content)?.[1];
  const isOpen = name && !tokens.slice(index).some((token) => token.content.startsWith(`</${name}`));
  return isOpen ? markdown.utils.escapeHtml(content) : content;
};
markdown.core.ruler.before('inline', 'site_syntax', ({ tokens, env }) => {
  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'inline') continue;
    if (tokens[index - 1].type === 'heading_open') token.content = token.content.replace(HEADING_ATTRIBUTES, '');
    else token.content = env.isMdx && MDX_CODE.test(token.content) ? '' : token.content.replace(CONTAINER_FENCE, '');
  }
});

export function fromMarkdown(written: string, file: string, { note }: ReadOptions): Page {
  const settings = frontMatterOf(written, (cause) => note(at({ file, line: 1 }, cause)));
  const env = { isMdx: /\.mdx$/i.test(file), references: {} };
  const { children } = parseHtml(markdown.render(written.slice(settings.length), env));
  // A footnote of one word has the form of a link's definition.
  const footnotes = Object.entries<{ href: string }>(env.references).flatMap(([label, { href }]) =>
    label.startsWith('^') ? markdown.normalizeLinkText(href) : [],
  );
  const first = children.find((node) => textOf([node]));
  const heading = /^h\d$/.test(nameOf(first)) ? first : DomUtils.findOne(({ name }) => name === 'h1', children);
  const title = settings.title ?? textOf(heading ? [heading] : []);
  const body = textOf(children, new Set(heading && !settings.title ? [heading] : []));
  return { title, text: [...settings.others, body, ...footnotes].join('\n') };
}

/** `length` is that of its text, and `others` are its values but the title. */
function frontMatterOf(
  written: string,
  warn: (cause: string) => void,
): { length: number; title?: string; others: string[] } {
  const [whole = '', fence, source = ''] = FRONT_MATTER.exec(written) ?? [];
  const { length } = whole;
  if (source === '') return { length, others: [] };
  try {
    // The failsafe schema leaves 1.10 and 007 as they are written.
    const parsed = fence === '+++' ? parseToml(source) : parseYaml(source, { schema: 'failsafe', logLevel: 'error' });
    // Then the dashes were rules around some text.
    if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) return { length: 0, others: [] };
    const titleKey = Object.keys(parsed).find((key) => key.toLowerCase() === 'title') ?? 'title';
    const { [titleKey]: title, ...others } = parsed;
    return { length, title: valuesOf(title).join(' ') || undefined, others: valuesOf(others) };
  } catch (error) {
    warn(`the front matter is kept as text, since it is not valid: ${(error as Error).message.split('\n')[0]}`);
    const [line = '', , title] = /^title *[:=] *(["']?)(.+?)\1 *\n/m.exec(source) ?? [];
    return { length, title, others: [source.replace(line, '')] };
  }
}

function valuesOf(setting: unknown): string[] {
  if (setting === undefined || setting === null || setting === '') return [];
  if (setting instanceof Date) return [setting.toISOString()];
  return typeof setting === 'object' ? Object.values(setting).flatMap(valuesOf) : [String(setting)];
}
