import { createWriteStream, mkdirSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { AppSearchError, type AppSearchSession } from '../../bindings/index.js';
import { type Address, allDocuments, readDatabase } from '../database.js';
import { CommandError, causeOf, UsageError } from '../errors.js';
import { formatOf, withoutGzip } from '../input/formats.js';
import { toJson } from '../input/record.js';
import { interruptibly } from '../interruption.js';
import { tableLines } from '../output/table.js';
import { counted, printableJson, printableLines, tell } from '../output/terminal.js';
import { toRecord } from '../schema/convert.js';

const FORMAT_NAMES = { snapshot: 'a snapshot', jsonl: 'JSON Lines', csv: 'CSV', tsv: 'TSV' };

type ExportFormat = keyof typeof FORMAT_NAMES;
type Content = AsyncIterable<string | Uint8Array>;

export interface ExportOptions extends Address {
  out?: string;
  format?: ExportFormat;
}

export function exportDatabase(options: ExportOptions): Promise<void> {
  const { out } = options;
  const format = options.format ?? (out === undefined ? 'jsonl' : formatFor(out));
  if (out === undefined) {
    if (format === 'snapshot' && process.stdout.isTTY) {
      throw new UsageError('A snapshot is binary; name a file for it with --out');
    }
    return readDatabase(options, (session) => writeToOutput(contentOf(session, format, false)), false);
  }
  let outcome = `${out} is as it was`;
  const work = (signal: AbortSignal): Promise<void> =>
    readDatabase(options, async (session) => {
      const isPacked = format !== 'snapshot' && withoutGzip(out) !== out;
      await writeToFile(contentOf(session, format, true), out, isPacked, signal);
      const { aliveDocumentsCount } = await session.getStorageInfo();
      outcome = `Wrote ${counted(aliveDocumentsCount, 'document')} to ${out} as ${FORMAT_NAMES[format]}`;
      tell(outcome);
    });
  return interruptibly(work, () => outcome);
}

function formatFor(file: string): ExportFormat {
  const format = formatOf(file);
  if (format === 'json' || format === 'jsonl') return 'jsonl';
  if (format === 'csv' || format === 'tsv') return format;
  if (!format && !/\.(xls|ods|numbers)$/i.test(file)) return 'snapshot';
  throw new UsageError(
    `Cannot write the format of ${file}. Name a .csv, .tsv, .jsonl or .snapshot file, or give --format`,
  );
}

async function* contentOf(session: AppSearchSession, format: ExportFormat, isForFile: boolean): Content {
  if (format === 'snapshot') yield session.exportSnapshot();
  else if (format === 'jsonl') {
    for await (const document of allDocuments(session)) {
      const record = { ...toRecord(document), $creationTimestampMillis: document.creationTimestampMillis };
      yield `${printableJson(toJson(record))}\n`;
    }
  } else {
    const lines = tableLines(session, format === 'csv' ? ',' : '\t');
    // Without a byte-order mark, Excel does not take a file for UTF-8.
    if (isForFile) yield '\ufeff';
    yield* isForFile ? lines : withoutControls(lines);
  }
}

/** A table has no way to escape them. */
async function* withoutControls(lines: AsyncIterable<string>): Content {
  let isChanged = false;
  for await (const line of lines) {
    const shown = printableLines(line);
    isChanged ||= shown !== line;
    yield shown;
  }
  if (isChanged) tell('note: control characters were replaced; --out FILE keeps them');
}

async function writeToOutput(content: Content): Promise<void> {
  try {
    await pipeline(content, process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

/** An earlier export stays whole until the new one is. A device or a pipe is written as it is. */
async function writeToFile(content: Content, file: string, isPacked: boolean, signal: AbortSignal): Promise<void> {
  let draft: string | undefined;
  try {
    const isSpecial = statSync(file, { throwIfNoEntry: false })?.isFile() === false;
    mkdirSync(dirname(file), { recursive: true });
    draft = isSpecial ? undefined : `${file}.${process.pid}.part`;
    // Opened at once, so that it cannot appear after it has been removed.
    const output = createWriteStream('', { fd: openSync(draft ?? file, 'w') });
    await pipeline(content, isPacked ? createGzip() : new PassThrough(), output, { signal });
    if (draft) renameSync(draft, file);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw error instanceof AppSearchError ? error : new CommandError(`Cannot write ${file}: ${causeOf(error)}`);
  }
}
