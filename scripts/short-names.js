// Which property names a bundle may shorten. A name is judged as a whole: one use that the outside might see keeps it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve, sep } from 'node:path';

const ts = createRequire(import.meta.url)('typescript');
// Terser's list of the platform's names, which it does not export.
const { domprops } = await import(new URL('tools/domprops.js', import.meta.resolve('terser')));

/** Errs on the side of finding too many. */
const PROPERTY = /(?<=\.)[\w$]+|[\w$]+(?=:)/g;

/** The classes of wire/ are tools, and all else there describes what crosses between threads, tabs and releases. */
function isInternal(declaration) {
  const { fileName } = declaration.getSourceFile();
  if (fileName.includes('/node_modules/')) return false;
  if (ts.isClassLike(declaration.parent) || ts.isParameterPropertyDeclaration(declaration, declaration.parent))
    return true;
  return ts.isTypeElement(declaration) && resolve(fileName).startsWith(resolve('worker') + sep);
}

/** The declarations that give meaning to a property's name, or undefined if `name` names no property. */
function declarationsOf(name, checker) {
  const { parent } = name;
  const within = (type) =>
    (type?.isUnion() ? type.types : type ? [type] : []).flatMap(
      (part) => checker.getApparentType(part).getProperty(name.text)?.declarations ?? [],
    );
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    return (parent.propertyName ?? parent.name) === name ? within(checker.getTypeAtLocation(parent.parent)) : undefined;
  }
  if (parent.name !== name) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return checker.getSymbolAtLocation(name)?.declarations ?? [];
  // A key that no type asks for may be that of a table or of a parcel.
  if (ts.isObjectLiteralExpression(parent.parent)) return within(checker.getContextualType(parent.parent));
  const isMember = ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isEnumMember(parent);
  return isMember || ts.isParameterPropertyDeclaration(parent, parent.parent) ? [parent] : undefined;
}

/** A member that only an interface declares is made by someone else. */
const definesMember = ({ parent }) =>
  ts.isClassElement(parent) || ts.isObjectLiteralElement(parent) || ts.isParameter(parent);

/**
 * `inputs` are the paths of a bundle's files, and `neighbours` the texts of the scripts that share objects with it.
 * A name is returned if each use of it means a member that these files declare, if they or the `core` define it, and
 * if no string spells it.
 */
export function internalNames(inputs, neighbours, core) {
  const own = inputs.filter((path) => path.endsWith('.ts'));
  const libraries = inputs.filter((path) => path.includes('node_modules/')).map((path) => readFileSync(path, 'utf8'));
  const module = new WebAssembly.Module(core);
  const defined = new Set(WebAssembly.Module.exports(module).map(({ name }) => name));
  // The platform's names stay, since we declare some of its newer interfaces ourselves.
  const kept = new Set([
    ...domprops,
    ...WebAssembly.Module.imports(module).map(({ name }) => name),
    ...[...libraries, ...neighbours].flatMap((text) => text.match(PROPERTY) ?? []),
  ]);
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(readFileSync('tsconfig.json', 'utf8')), ts.sys, '.');
  const program = ts.createProgram(own, { ...options, types: [] });
  const checker = program.getTypeChecker();
  const names = new Set();
  const visit = (node) => {
    if (ts.isStringLiteralLike(node)) kept.add(node.text);
    const declarations = ts.isIdentifier(node) && !kept.has(node.text) && declarationsOf(node, checker);
    if (declarations) (declarations.length > 0 && declarations.every(isInternal) ? names : kept).add(node.text);
    if (declarations && definesMember(node)) defined.add(node.text);
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) if (!file.fileName.includes('/node_modules/')) visit(file);
  return [...names].filter((name) => defined.has(name) && !kept.has(name));
}
