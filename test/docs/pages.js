import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const readPage = (path) => readFileSync(join(ROOT, path), 'utf8');

const inDocs = readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name.replaceAll('\\', '/')}`);

export const pages = [...readdirSync(ROOT), ...inDocs]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readPage(path) }));

/** The code blocks in these languages, joined. A block with a further word, such as `js fragment`, is left out. */
export function codeOf(text, languages) {
  const blocks = [...text.matchAll(/^```([^\n]*)\n(.*?)^```$/gms)];
  return blocks.flatMap(([, language, code]) => (languages.includes(language) ? [code] : [])).join('\n');
}
