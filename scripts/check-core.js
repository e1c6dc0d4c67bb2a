// Checks the types of all of assembly/, and writes what TypeScript needs to check the worker against it.
import { readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { NodeKind } from 'assemblyscript';
import asc from 'assemblyscript/asc';
import { describeAbi } from './core-abi.js';
import { ROOT } from './freshness.js';

const ENTRIES = ['assembly/abi/core.ts', 'assembly/abi/kernels.ts', 'assembly/abi/unpacker.ts'];
const HAS_CODE = [NodeKind.FunctionDeclaration, NodeKind.MethodDeclaration, NodeKind.ClassDeclaration];

/** The compiler checks only what is used, so nothing may be out of its reach. */
function findUnchecked(program) {
  const used = new Set([...program.instancesByName.values()].map(({ declaration }) => declaration));
  const paths = readdirSync('assembly', { recursive: true }).filter((path) => path.endsWith('.ts'));
  return paths.flatMap((path) => {
    const name = `assembly/${path.replaceAll('\\', '/')}`;
    const source = program.sources.find(({ normalizedPath }) => normalizedPath === name);
    if (!source) return [`${name} is imported nowhere`];
    const declarations = source.statements.flatMap((statement) => [statement, ...(statement.members ?? [])]);
    const unused = declarations.filter((declaration) => HAS_CODE.includes(declaration.kind) && !used.has(declaration));
    return unused.map((declaration) => `${name}: ${declaration.name.text} is never used`);
  });
}

process.chdir(fileURLToPath(ROOT));
let program;
let problems;
const inspector = {
  afterInitialize(initialized) {
    program = initialized;
  },
  afterCompile(module) {
    problems = findUnchecked(program);
    writeFileSync('worker/core/abi.generated.ts', describeAbi(program, module));
  },
};
const { error } = await asc.main([...ENTRIES, '--target', 'checked', '--optimizeLevel', '0', '--noEmit'], {
  stderr: process.stderr,
  transforms: [inspector],
});
if (error) problems = [error.message];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
