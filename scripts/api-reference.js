// Writes docs/api/ from the declarations that the package ships, a page for each entry. With --check it writes
// nothing there, and fails if those pages are stale.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Application, Converter, ReflectionKind, TypeScript } from 'typedoc';
import { aliasTexts, CompactTheme } from './api-reference/theme.js';
import { ROOT } from './freshness.js';

const COMMITTED = 'docs/api';
const GENERATED = 'build/api';

/** The `name` of each entry that has types, and the path of those. */
function readEntries() {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const typesOf = (target) =>
    typeof target === 'string' ? undefined : (target.types ?? Object.values(target).map(typesOf).find(Boolean));
  return Object.entries(exports)
    .map(([subpath, target]) => ({ name: posix.join(name, subpath), types: typesOf(target) }))
    .filter(({ types }) => types);
}

/** With the values in place of `(typeof LIST)[number]`, since the lists are not exported. */
function textOf(alias, checker) {
  let text = alias.getText().replace(/^export /, '');
  const expand = (node) => {
    if (TypeScript.isIndexedAccessTypeNode(node) && node.getText().startsWith('(typeof')) {
      const values = checker.getTypeArguments(checker.getTypeFromTypeNode(node.objectType));
      text = text.replace(node.getText(), values.map(({ value }) => `\n    | '${value}'`).join(''));
    }
    node.forEachChild(expand);
  };
  expand(alias);
  return text.replaceAll(' \n', '\n');
}

function keepTypesAsWritten(converter) {
  // Resolved, the return type of `defineDocument` fills a screen.
  converter.on(Converter.EVENT_CREATE_SIGNATURE, (context, signature, declaration) => {
    if (declaration?.type) signature.type = converter.convertType(context.withScope(signature), declaration.type);
  });
  converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (!reflection.kindOf(ReflectionKind.TypeAlias)) return;
    aliasTexts.set(reflection, textOf(context.getSymbolFromReflection(reflection).declarations[0], context.checker));
  });
}

/** An inherited member is listed with its parent, and one under a symbol is not for calling by name. */
function dropRepeatedMembers({ project }) {
  for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember)) {
    if (member.flags.isInherited || member.name.startsWith('[')) project.removeReflection(member);
  }
}

async function generate(entries) {
  const app = await Application.bootstrapWithPlugins({
    options: 'scripts/api-reference/typedoc.json',
    entryPoints: entries.map(({ types }) => types),
    out: GENERATED,
  });
  app.renderer.defineTheme('compact', CompactTheme);
  keepTypesAsWritten(app.converter);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, dropRepeatedMembers);
  const project = await app.convert();
  if (project) {
    for (const [i, module] of project.children.entries()) module.name = entries[i].name;
    await app.generateOutputs(project);
  }
  if (app.logger.hasErrors()) process.exit(1);
}

function stalePages() {
  const pagesIn = (folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true }) : []);
  const read = (path) => existsSync(path) && readFileSync(path, 'utf8');
  return [...new Set([...pagesIn(GENERATED), ...pagesIn(COMMITTED)])].filter(
    (page) => page.endsWith('.md') && read(join(GENERATED, page)) !== read(join(COMMITTED, page)),
  );
}

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
process.chdir(fileURLToPath(ROOT));
await generate(readEntries());
if (check) {
  for (const page of stalePages()) {
    console.error(`${join(COMMITTED, page)} is stale. Run \`npm run docs:api\`.`);
    process.exitCode = 1;
  }
} else {
  rmSync(COMMITTED, { recursive: true, force: true });
  cpSync(GENERATED, COMMITTED, { recursive: true });
}
