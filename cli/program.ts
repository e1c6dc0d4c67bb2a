// The commands, their options and their help.
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { exportDatabase } from './commands/export.js';
import { index } from './commands/index.js';
import { info } from './commands/info.js';
import { search } from './commands/search.js';
import { serve } from './commands/serve.js';
import { FORMATS } from './input/sources.js';
import { isEncoding } from './input/text.js';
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
    .action(info);
  databaseCommand(program, 'export')
    .description('write a snapshot for a static site, or JSON Lines')
    .option('-o, --out <file>', 'where to write (default: standard output)')
    .addOption(
      choice('--format <format>', 'default: snapshot, unless --out is absent or *.jsonl', ['snapshot', 'jsonl']),
    )
    .action(exportDatabase);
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
    .argument('<files...>', 'JSON, JSON Lines, CSV, TSV, Markdown, HTML or text; a folder; - for standard input')
    .optionsGroup('Documents:')
    .option('--id <column>', 'take ids from here (default: id, else the file and row number)')
    .option('--no-id', 'number the rows, even if there is an id column')
    .addOption(choice('--duplicates <keep>', 'when an id repeats', ['error', 'first', 'last']).default('error'))
    .option('--skip-invalid', 'report invalid records, and index the others')
    .option('--prune', 'remove every document that is not in this input')
    .optionsGroup('Schema:')
    .option('--schema <file>', 'JSON that sets some or all properties; the rest are inferred')
    .option('--type <name>', 'the type of the documents (default: Document)', notEmpty)
    .option('--language <code>', 'also find other forms of a word, in en, de, es, …')
    .option('--missing <text>', 'a value that means none, such as n/a; may be repeated', collect)
    .optionsGroup('Reading (each is detected unless given):')
    .addOption(choice('--format <format>', 'the format of the files', FORMATS))
    .option('--encoding <name>', 'such as windows-1251 or shift_jis', encoding)
    .option('--records <key>', 'JSON: the records are the array under this key')
    .option('--delimiter <character>', 'tables: what separates cells; "tab" for a tab', delimiter)
    .option('--header <line>', 'tables: the line of the column names; 0 for none', wholeNumber(0))
    .addOption(choice('--decimal <mark>', 'tables: the decimal mark', ['point', 'comma']))
    .option('--no-quotes', 'tables: " is an ordinary character')
    .action(index);
}

function defineSearch(command: Command): void {
  command
    .description('show the best matches, with highlighted snippets')
    .argument('<text...>', 'words to find; the last may be unfinished, and "" matches all')
    .option('-n, --limit <count>', 'how many to show', wholeNumber(1, MAX_LIMIT), 10)
    .option('--json', 'print the documents as JSON Lines')
    .option('--any', 'match any of the words instead of all')
    .option('--typos', 'forgive typing mistakes')
    .option('--filter <query>', 'narrow the matches, as in "price < 20"')
    .addOption(new Option('-q, --query', 'read the text as the query language').conflicts(['any', 'typos', 'filter']))
    .action(search);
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
    .action(serve);
}

function choice(flags: string, description: string, values: string[]): Option {
  return new Option(flags, description).choices(values);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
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
  return value === 'tab' || value === '\\t' ? '\t' : notEmpty(value);
}
