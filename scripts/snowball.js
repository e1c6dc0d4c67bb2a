// Rewrites the built-in Snowball stemmers for the download. Each comes with its own copy of one runtime object, and
// with tables that spell out what can be computed. They get one runtime of plain variables, and tables as short texts.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PACKAGE = '@orama/stemmers/';
const PARTS = /^function \w\(\)\{(.*?)\}(?:let|const|var) \w=new function\(\)\{(.*)\};export function stemmer/s;
/** A stemmer has no other object than its runtime, whose members have one letter but for the cursor. */
const RUNTIME_MEMBER = /\b[a-z]\.(cursor|[a-z])\b/g;
const TABLE = /\[(?:\["[^"]*",-?\d+,-?\d+\],?)+\]/g;

/**
 * A row is an affix, the row of the longest other affix that it contains, and a result. `text` lists the affixes by
 * result: first those of -1, then those of 1, 2 and so on.
 */
function expandTable(text, isOfSuffixes) {
  const keyOf = ([affix]) => (isOfSuffixes ? [...affix].reverse().join('') : affix);
  const rows = text
    .split('|')
    .flatMap((group, result) =>
      group ? group.split(' ').map((affix) => [affix.replace('_', ''), 0, result || -1]) : [],
    )
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const keys = rows.map(keyOf);
  for (const [i, row] of rows.entries()) row[1] = keys.findLastIndex((key, j) => j < i && keys[i].startsWith(key));
  return rows;
}

/** A table that would not come back exactly stays as it is. */
function shortenTable(source) {
  const rows = new Function(`return ${source}`)();
  const groups = [];
  for (const [affix, , result] of rows) {
    const group = Math.max(result, 0);
    groups[group] = [...(groups[group] ?? []), affix || '_'];
  }
  const text = Array.from(groups, (affixes) => affixes?.sort().join(' ')).join('|');
  const isOfSuffixes = [1, 0].find((flag) => JSON.stringify(expandTable(text, flag)) === JSON.stringify(rows));
  return isOfSuffixes === undefined ? source : `expandTable(${JSON.stringify(text)},${isOfSuffixes})`;
}

function partsOf(language) {
  const parts = readFileSync(fileURLToPath(import.meta.resolve(PACKAGE + language)), 'utf8').match(PARTS);
  if (!parts) throw new Error(`${PACKAGE}${language} no longer has the shape that scripts/snowball.js expects`);
  return { runtime: parts[1], stemmer: parts[2] };
}

/** A module that exports each stemmer by the name of its language. A stemmer's tables are made at its first word. */
export function snowballModule(languages) {
  const runtime = partsOf(languages[0]).runtime.replaceAll('this.', '$$');
  const variables = new Set(runtime.match(/\$\w+/g));
  const stemmers = languages.map((language) => {
    const body = partsOf(language)
      .stemmer.replace(/\b[a-z]=new [a-z],/, '')
      .replace(TABLE, shortenTable)
      .replace(RUNTIME_MEMBER, '$$$1');
    return `export const ${language} = lazily(function () {${body}});`;
  });
  return `let ${[...variables]};
    ${runtime};
    ${expandTable}
    const lazily = (Stemmer, made) => (word) => (made ??= new Stemmer()).stemWord(word);
    ${stemmers.join('\n')}`;
}

export const builtInLanguages = () =>
  Array.from(readFileSync('worker/text/built-in.ts', 'utf8').matchAll(/@orama\/stemmers\/(\w+)/g), ([, name]) => name);

/** An esbuild plugin. */
export const compactStemmers = {
  name: 'snowball',
  setup(plugin) {
    plugin.onResolve({ filter: /^(@orama\/stemmers\/|snowball$)/ }, ({ path }) => ({ path, namespace: 'snowball' }));
    plugin.onLoad({ filter: /./, namespace: 'snowball' }, ({ path }) => ({
      contents: path.startsWith(PACKAGE)
        ? `export { ${path.slice(PACKAGE.length)} as stemmer } from 'snowball';`
        : snowballModule(builtInLanguages()),
    }));
  },
};
