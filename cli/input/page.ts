// Markdown, HTML and text: one document a file, with a title and a text.
import { basename, extname } from 'node:path';
import { Parser } from 'htmlparser2';
import { MAX_RECORD_LENGTH, type Reader } from './record.js';
import type { Source } from './sources.js';
import type { Text } from './text.js';

interface Page {
  title?: string;
  text: string;
}

const HIDDEN_TAGS = new Set(['script', 'style', 'template', 'svg']);
/** Any other tag ends a word. */
const INLINE_TAGS = new Set(
  'a abbr b cite code del em font i ins kbd mark q s small span strong sub sup u wbr'.split(' '),
);

export function pageReader({ file, format, size }: Source, text: Text): Reader {
  return async function* (advance) {
    if (size > MAX_RECORD_LENGTH) {
      yield { file, line: 1, problem: 'the file is too large for one document' };
      return;
    }
    let whole = '';
    for await (const piece of text(advance)) whole += piece;
    const page = format === 'html' ? fromHtml(whole) : format === 'markdown' ? fromMarkdown(whole) : { text: whole };
    const title = page.title?.replace(/\s+/g, ' ').trim() || basename(file, extname(file));
    yield { file, line: 1, fields: { title, text: tidy(page.text) } };
  };
}

function tidy(text: string): string {
  const lines = text.split('\n').map((line) => line.trimEnd());
  return lines.join('\n').trim();
}

function fromMarkdown(source: string): Page {
  const [frontMatter = '', settings = ''] = /^---[ \t]*\n(.*?\n)---[ \t]*(?:\n|$)/s.exec(source) ?? [];
  const body = source.slice(frontMatter.length);
  const setting = /^title:[ \t]*(["']?)(.+?)\1[ \t]*\n/m.exec(settings);
  if (setting) return { title: setting[2], text: settings.replace(setting[0], '') + body };
  const heading = /^\s*(?:#+[ \t]+(.+)|(.+)\n=+[ \t]*$)/my.exec(body);
  return { title: heading?.[1] ?? heading?.[2], text: settings + body.slice(heading?.[0].length) };
}

function fromHtml(source: string): Page {
  const parts = { title: '', heading: '', text: '' };
  const open: string[] = [];
  const separate = (tag: string): void => {
    if (!INLINE_TAGS.has(tag)) parts.text += '\n';
  };
  new Parser({
    onopentagname(tag) {
      open.push(tag);
      separate(tag);
    },
    onclosetag(tag) {
      open.pop();
      separate(tag);
      if (tag === 'h1') parts.heading += '\n';
    },
    ontext(written) {
      if (open.some((tag) => HIDDEN_TAGS.has(tag))) return;
      const text = written.replace(/\s+/g, ' ');
      parts[open.includes('title') ? 'title' : 'text'] += text;
      if (open.includes('h1')) parts.heading += text;
    },
  }).end(source);
  const [heading] = parts.heading.trim().split('\n');
  return { title: parts.title.trim() || heading, text: parts.text.replace(/ *\n\s*/g, '\n') };
}
