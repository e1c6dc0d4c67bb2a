// The commands, their options and their help. Each command loads when it is run, so that a search starts fast.
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { isEncoding } from './input/encoding.js';
import { FORMATS } from './input/formats.js';
import { tell } from './output/terminal.js';

const MAX_LIMIT = 10_000;

const OVERVIEW = `
Examples:
  fondant index products.csv docs/ --path catalog
  fondant search "cast iron" --path catalog
  fondant search --query "pan AND price < 20" --json --path catalog
  fondant export --path catalog --out public/catalog.snapshot

Exit codes: 0 done, even with no match; 1 bad input or database; 2 bad usage or query.`;

export function createProgram(): Command {
  const program = new Command('fondant')
    .description('Index files, and search them.')
    .version(createRequire(import.meta.url)('../../package.json').version)
    .addHelpText('after', OVERVIEW)
    .configureOutput({ outputError: tell })
    .exitOverride();
  defineIndex(databaseCommand(program, 'index'));
  defineSearch(databaseCommand(program, 'search'));
  databaseCommand(program, 'info')
    .description("show a database's size and schema")
    .option('--json', 'print JSON, which index --schema can read')
    .action(async (options) => (await import('./commands/info.js')).info(options));
  databaseCommand(program, 'export')
    .description('write a snapshot for a static site, JSON Lines or CSV')
    .option('-o, --out <file>', 'where to write (default: standard output)')
    .addOption(
      choice('--format <format>', 'default: by the name of the file; jsonl without one', [
        'snapshot',
        'jsonl',
        'csv',
        'tsv',
      ]),
    )
    .action(async (options) => (await import('./commands/export.js')).exportDatabase(options));
  defineServe(program.command('serve'));
  return program;
}

function databaseCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .requiredOption('-p, --path <dir>', 'the folder of the database', notEmpty)
    .option('--database <name>', 'one of several databases in that folder', 'default')
    .option('--package <name>', 'the package that owns it', 'app');
}

function defineIndex(command: Command): void {
  command
    .summary('add or update documents from files and folders')
    .description('Add or update documents. All input is checked before anything is written.')
    .argument('<files...>', 'JSON, JSON Lines, CSV, TSV, Excel, Markdown, HTML or text; a folder; - for standard input')
    .optionsGroup('Documents:')
    .option('--id <column>', 'take ids from here (default: id, else the file and row number)')
    .option('--no-id', 'number the rows, even if there is an id column')
    .addOption(choice('--duplicates <keep>', 'when an id repeats', ['error', 'first', 'last']).default('error'))
    .option('--namespace <name>', 'keep these ids apart from those of other tables', notEmpty)
    .option('--replace', 'replace stored documents even if they seem to be from another table')
    .option('--skip-invalid', 'report invalid records, and index the others')
    .option('--prune', 'remove every document that is not in this input')
    .optionsGroup('Schema:')
    .option('--schema <file>', 'JSON that sets some or all properties; the rest are inferred')
    .option('--type <name>', 'the type of the documents (default: Document)', notEmpty)
    .option('--language <code>', 'also find other forms of a word, in en, de, es, …')
    .option('--text <column>', 'keep its values as written, such as 1.10; may be repeated', collect)
    .option('--missing <text>', 'a value that means none, such as n/a; may be repeated', collect)
    .optionsGroup('Reading (each is detected unless given):')
    .addOption(choice('--format <format>', 'the format of the files', FORMATS))
    .option('--encoding <name>', 'such as windows-1251 or shift_jis', encoding)
    .option('--records <path>', 'JSON: where the records are, such as data.items')
    .option('--content <selector>', 'HTML: the part of each page to index, as a CSS selector', notEmpty)
    .option('--sheet <name>', 'Excel: the sheet to read', notEmpty)
    .option('--delimiter <character>', 'tables: what separates cells; "tab" for a tab', delimiter)
    .option('--header <line>', 'tables: the line of the column names; 0 for none', wholeNumber(0))
    .addOption(choice('--decimal <mark>', 'tables: the decimal mark', ['point', 'comma']))
    .option('--quotes', 'tables: trust the quotes, even around what looks like rows')
    .option('--no-quotes', 'tables: " is an ordinary character')
    .action(async (files, options) => (await import('./commands/index.js')).index(files, options));
}

function defineSearch(command: Command): void {
  command
    .description('show the best matches, with highlighted snippets')
    .argument('<text...>', 'words to find; the last may be unfinished, and "" matches all')
    .option('-n, --limit <count>', 'how many to show', wholeNumber(1, MAX_LIMIT), 10)
    .option('--offset <count>', 'how many to skip', wholeNumber(0, 2 ** 31 - 1), 0)
    .option('--sort <property>', 'order by it, or downwards by price:desc; may be repeated', collectList)
    .option('--facet <property>', 'count the matches by its values; may be repeated', collectList)
    .option('--json', 'print the documents as JSON Lines')
    .option('--any', 'match any of the words instead of all')
    .option('--typos', 'forgive typing mistakes (default: only if nothing matches)')
    .option('--no-typos', 'never forgive them')
    .option('--filter <query>', 'narrow the matches, as in "price < 20 active:true added > 2024-01-31"')
    .addOption(new Option('-q, --query', 'read the text as the query language').conflicts(['any', 'typos', 'filter']))
    .action(async (words, options) => (await import('./commands/search.js')).search(words, options));
}

function defineServe(command: Command): void {
  command
    .summary('share one index between the processes of this machine')
    .description('Run a host for fondant-search/platform until SIGINT or SIGTERM.')
    .requiredOption('-p, --path <dir>', 'the folder of the databases', notEmpty)
    .requiredOption('--socket <file>', 'the Unix socket to listen on; on Windows, a pipe name', notEmpty)
    .option('--system-key <key>', 'a PEM file or certificate that has system access; may be repeated', collect)
    .optionsGroup('Limits for each package:')
    .option('--max-documents <count>', 'documents stored', wholeNumber(1))
    .option('--max-document-bytes <bytes>', 'the size of one document', wholeNumber(1))
    .option('--max-databases <count>', 'databases', wholeNumber(1))
    .option('--max-requests-in-flight <count>', 'calls waiting for an answer', wholeNumber(1))
    .action(async (options) => (await import('./commands/serve.js')).serve(options));
}

function choice(flags: string, description: string, values: string[]): Option {
  return new Option(flags, description).choices(values);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectList(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((item) => notEmpty(item.trim()))];
}

function notEmpty(value: string): string {
  if (value === '') throw new InvalidArgumentError('It must not be empty.');
  return value;
}

function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`);
  };
}

function encoding(label: string): string {
  if (!isEncoding(label)) throw new InvalidArgumentError('That is not a known encoding.');
  return label;
}

function delimiter(value: string): string {
  if (/["\r\n]/.test(value)) throw new InvalidArgumentError('It cannot be a quote or a line end.');
  return value === 'tab' || value === '\\t' ? '\t' : notEmpty(value);
}
