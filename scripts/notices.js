// The licences of what is compiled into the package, which users do not get as dependencies.
import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from './tools.js';

const read = (path) => readFileSync(path, 'utf8').trim();

/** The loader is published without the licence files of its repository. */
const LICENSED_WITH = { '@assemblyscript/loader': 'assemblyscript' };

/** The compiler links its standard library into the core. */
const IN_THE_CORE = ['node_modules/assemblyscript'];

/** read-excel-file has a copy of it among its own files. */
const COPIED = ['node_modules/saxen'];

const WITHOUT_A_PACKAGE = [
  ['OpenCC dictionaries (Apache-2.0)', 'scripts/licenses/opencc.txt'],
  ['Snowball stemming algorithms (BSD-3-Clause)', 'scripts/licenses/snowball.txt'],
  ['Unicode Character Database (Unicode-3.0)', 'scripts/licenses/unicode.txt'],
];

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const title = `${name} ${version} (${license})`;
  if (LICENSED_WITH[name]) return [title, `See ${LICENSED_WITH[name]}.`];
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
  return [title, files.map((file) => read(`${folder}/${file}`)).join('\n\n')];
}

/** `inputs` are the paths of all bundled files. */
export function writeNotices(inputs) {
  const bundled = inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const notices = [
    ...[...new Set([...bundled, ...IN_THE_CORE, ...COPIED])].sort().map(noticeOf),
    ...WITHOUT_A_PACKAGE.map(([title, path]) => [title, read(path)]),
  ];
  const sections = notices.map(([title, text]) => `${title}\n${'='.repeat(title.length)}\n\n${text}\n`);
  writeFile('dist/THIRD-PARTY-NOTICES.txt', ['fondant-search contains the following works.\n', ...sections].join('\n'));
}
