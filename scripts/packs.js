// The parts of the engine that are loaded on demand (see wire/packs.ts), and the fingerprints of the stemmers.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { build, transform } from 'esbuild';
import { BANNER, inputsOf, toAscii, writeFile } from './tools.js';

const FOLDER = 'worker/text/packs';
const CORE_STEMMER = ['assembly/text/english.ts', 'assembly/text/endings.ts'];
const AS_TYPESCRIPT = { loader: 'ts', minify: true };

/** Of minified code, so that comments and line endings do not count. */
const hashOf = (code) => createHash('sha256').update(code).digest('hex').slice(0, 10);

/** A classic script that adds `value` to the thread's packs, as `sharedByCopies` keeps them. */
function scriptOf(name, setUp, value) {
  const packs = "(globalThis[Symbol.for('fondant-search.packs')]??=new Map())";
  return `${BANNER}\n(()=>{${setUp}${packs}.set('${name}',${value})})();\n`;
}

/**
 * Returns, by name, each pack's `scripts` and the `texts` that an engine is sent; the `fingerprint` of the built-in
 * stemmers and the rules that all languages share; and the paths of the `inputs`. `options` are esbuild's.
 */
export async function bundlePacks(options) {
  const bundle = (path, format) =>
    build({ ...options, entryPoints: [path], minify: true, write: false, ...format }).then((result) => ({
      code: toAscii(result.outputFiles[0].text),
      inputs: inputsOf(result),
    }));
  const packs = { scripts: {}, texts: {}, inputs: [] };
  for (const name of readdirSync(FOLDER).flatMap((file) => file.match(/^(\w+)\.ts$/)?.[1] ?? [])) {
    const { code, inputs } = await bundle(`${FOLDER}/${name}.ts`, { format: 'iife', globalName: 'pack' });
    packs.scripts[name] = scriptOf(name, code, `{...pack.default,fingerprint:'${hashOf(code)}'}`);
    packs.texts[name] = packs.scripts[name];
    packs.inputs.push(...inputs);
  }
  const table = await bundle(`${FOLDER}/han.generated.ts`, { format: 'esm' });
  packs.texts.han = (await import(`data:text/javascript,${encodeURIComponent(table.code)}`)).default;
  packs.scripts.han = scriptOf('han', '', toAscii(JSON.stringify(packs.texts.han)));
  const builtIn = await bundle('worker/text/stemming.ts', { format: 'esm' });
  const inCore = await Promise.all(CORE_STEMMER.map((path) => transform(readFileSync(path, 'utf8'), AS_TYPESCRIPT)));
  return { ...packs, fingerprint: hashOf([builtIn, ...inCore].map(({ code }) => code).join('')) };
}

/** The entries `fondant-search/languages/*`, for engines that cannot load a script. */
export function writePacks({ scripts }) {
  for (const [name, script] of Object.entries(scripts)) {
    writeFile(`dist/languages/${name}.js`, script);
    writeFile(`dist/languages/${name}.d.ts`, '// A classic script, which exports nothing.\nexport {};\n');
  }
  writeFile('dist/languages/package.json', `${JSON.stringify({ type: 'commonjs' })}\n`);
}
