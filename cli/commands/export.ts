import { createWriteStream, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { AppSearchSession } from '../../bindings/index.js';
import { type Address, allDocuments, withExistingDatabase } from '../database.js';
import { CommandError, causeOf, ExitCode } from '../errors.js';
import { toJson } from '../input/record.js';
import { formatOf } from '../input/sources.js';
import { counted, printableJson, tell } from '../output/terminal.js';
import { toRecord } from '../schema/convert.js';

export interface ExportOptions extends Address {
  out?: string;
  format?: 'snapshot' | 'jsonl';
}

type Content = AsyncIterable<string | Uint8Array>;

export function exportDatabase(options: ExportOptions): Promise<void> {
  const { out } = options;
  const format = options.format ?? (out === undefined || formatOf(out)?.startsWith('json') ? 'jsonl' : 'snapshot');
  if (format === 'snapshot' && out === undefined && process.stdout.isTTY) {
    throw new CommandError('A snapshot is binary; name a file for it with --out', ExitCode.Usage);
  }
  return withExistingDatabase(options, async (session) => {
    const content = format === 'jsonl' ? jsonLines(session) : snapshot(session);
    if (out === undefined) return writeToOutput(content);
    await writeToFile(content, out);
    const { aliveDocumentsCount } = await session.getStorageInfo();
    tell(
      `Wrote ${counted(aliveDocumentsCount, 'document')} to ${out} as ${format === 'jsonl' ? 'JSON Lines' : 'a snapshot'}`,
    );
  });
}

async function* jsonLines(session: AppSearchSession): Content {
  for await (const document of allDocuments(session)) {
    const record = { ...toRecord(document), $creationTimestampMillis: document.creationTimestampMillis };
    yield `${printableJson(toJson(record))}\n`;
  }
}

async function* snapshot(session: AppSearchSession): Content {
  yield session.exportSnapshot();
}

async function writeToOutput(content: Content): Promise<void> {
  try {
    await pipeline(content, process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

/** An earlier export stays whole until the new one is. A device or a pipe is written as it is. */
async function writeToFile(content: Content, file: string): Promise<void> {
  const isSpecial = statSync(file, { throwIfNoEntry: false })?.isFile() === false;
  const draft = isSpecial ? file : `${file}.${process.pid}.part`;
  try {
    await pipeline(content, createWriteStream(draft));
    if (!isSpecial) renameSync(draft, file);
  } catch (error) {
    if (!isSpecial) rmSync(draft, { force: true });
    throw new CommandError(`Cannot write ${file}: ${causeOf(error)}`);
  }
}
