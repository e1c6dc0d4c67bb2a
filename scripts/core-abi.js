// The core's exports, imports, enums and layouts as TypeScript, from the compiler's own view of the source.
import { CommonFlags, ElementKind } from 'assemblyscript';
import binaryen from 'assemblyscript/binaryen';

const PREAMBLE = `// Made by scripts/check-core.js from assembly/abi/. Do not edit.

/** Those above 2 GiB arrive negative, so shift them without sign before use. */
export type Address = number;

declare const kind: unique symbol;
/** An object in the core's memory, which only the core can look into. */
export type Handle<Kind extends string> = { readonly [kind]: Kind };
export type Null = 0;`;

export function describeAbi(program, module) {
  const shared = exportsOf(program, 'shared');
  const typeOf = (type, node, isInput) => describeType(type, node, isInput, shared);
  // What the core passes to an import arrives as what an export returns does.
  const functions = (name, isExported) =>
    [...exportsOf(program, name)].map(([key, prototype]) => {
      const { signature } = program.resolver.resolveFunction(prototype, null);
      const { parameters, returnType } = prototype.declaration.signature;
      const listed = parameters.map(
        ({ name, type }, i) => `${name.text}: ${typeOf(signature.parameterTypes[i], type, isExported)}`,
      );
      return `  ${key}(${listed.join(', ')}): ${typeOf(signature.returnType, returnType, !isExported)};`;
    });
  const parts = [
    PREAMBLE,
    ...[...shared].map(([name, element]) => describeShared(name, element, program, module)),
    block('export interface CoreImports', functions('imports', false)),
    block('export interface CoreExports', ['  memory: WebAssembly.Memory;', ...functions('core', true)]),
  ];
  return `${parts.join('\n\n')}\n`;
}

function exportsOf(program, name) {
  const collect = (file) => [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(collect)];
  return new Map(collect(program.filesByName.get(`assembly/abi/${name}`)));
}

const block = (head, lines) => `${head} {\n${lines.join('\n')}\n}`;

/** An enum's members are inlined, and a constant is a global of the module. */
function numberOf(constant, module) {
  if (constant.is(CommonFlags.Inlined)) return globalThis.i64_low(constant.constantIntegerValue);
  const { mutable, init } = binaryen.getGlobalInfo(module.getGlobal(constant.internalName));
  if (mutable) throw new Error(`${constant.internalName} is shared, but its value is not known when it is compiled`);
  return binaryen.getExpressionInfo(init).value;
}

function describeShared(name, element, program, module) {
  if (element.kind === ElementKind.Global) return `export const ${name} = ${numberOf(element, module)};`;
  if (element.kind === ElementKind.Enum) {
    return block(
      `export enum ${name}`,
      [...element.members].map(([key, member]) => `  ${key} = ${numberOf(member, module)},`),
    );
  }
  const { members, nextMemoryOffset } = program.resolver.resolveClass(element, null);
  const fields = [...members.values()].filter(({ isField }) => isField).map(({ instance }) => instance);
  const lines = fields.map((field) => `  ${field.name} = ${field.memoryOffset}, // ${field.type}`);
  const head = `/** Where each field of a \`${name}\` lies, in bytes. */\nexport enum ${name}Layout`;
  return block(head, [...lines, `  SIZE = ${nextMemoryOffset},`]);
}

/** `node` is the type as written, since the compiler takes an enum for a plain number. */
function describeType(type, node, isInput, shared) {
  const written = node.name.identifier.text;
  if (shared.get(written)?.kind === ElementKind.Enum) return written;
  if (type.classReference) {
    const isReadable = written === 'Slice' || shared.has(written);
    const name = isReadable
      ? 'Address'
      : `Handle<'${written}${node.typeArguments?.map(({ name }) => `<${name.identifier.text}>`) ?? ''}'>`;
    return node.isNullable && !isReadable ? `${name} | Null` : name;
  }
  if (written === 'bool') return isInput ? 'boolean' : '0 | 1';
  return { void: 'void', usize: 'Address', i64: 'bigint', u64: 'bigint' }[written] ?? 'number';
}
