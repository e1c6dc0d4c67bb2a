import type { AppSearchSession } from '../../bindings/index.js';
import { type Address, exists, withDatabase } from '../database.js';
import { CommandError } from '../errors.js';
import { type Duplicates, type Inspection, inspect } from '../indexing/inspect.js';
import { removeStale, store } from '../indexing/store.js';
import { DEFAULT_TYPE, type EntryOptions, Input } from '../input/entries.js';
import { type Format, Sources } from '../input/sources.js';
import { printSchemas } from '../output/schema.js';
import { counted, print, printable, tell, withCommas } from '../output/terminal.js';
import { readSchemaFile, validate } from '../schema/file.js';
import { explainText, inferSchemas } from '../schema/infer.js';
import { Survey } from '../schema/survey.js';
import { updateSchema } from '../schema/update.js';

export interface IndexOptions extends Address, Omit<EntryOptions, 'type' | 'knownNames' | 'note'> {
  format?: Format;
  schema?: string;
  type?: string;
  language?: string;
  duplicates: Duplicates;
  skipInvalid?: boolean;
  prune?: boolean;
}

const MAX_PROBLEMS_SHOWN = 10;

export async function index(files: string[], options: IndexOptions): Promise<void> {
  // They wait for the progress bar to go. Each is told once, though the input is read twice.
  const notes = new Set<string>();
  const sources = new Sources(options.path, options.format, (note) => notes.add(note));
  try {
    for (const file of files) await sources.add(file);
    const job = (session?: AppSearchSession): Promise<void> => indexSources(sources, options, notes, session);
    // A database that exists is held from the start. A new one is made only once the input has proved sound.
    await (exists(options) ? withDatabase(options, job) : job());
  } finally {
    for (const note of notes) tell(`note: ${note}`);
    sources.removeCopies();
  }
}

async function indexSources(sources: Sources, options: IndexOptions, notes: Set<string>, open?: AppSearchSession) {
  const started = performance.now();
  const stored = (await open?.getSchema())?.schemas ?? [];
  const given = options.schema ? await readSchemaFile(options.schema, options.type ?? DEFAULT_TYPE) : [];
  const type = options.type ?? given[0]?.schemaType ?? DEFAULT_TYPE;
  const survey = new Survey(stored, given);
  const knownNames = [...survey.columnsOf(type).keys()];
  const input = new Input(sources.files, { ...options, type, knownNames, note: (note) => notes.add(note) });

  const inspection = await inspect(input, survey, options.duplicates);
  judge(inspection, options);
  for (const note of explainText(survey)) notes.add(note);
  await validate(inferSchemas(survey, options.language));

  const write = async (session: AppSearchSession): Promise<void> => {
    const countDocuments = async (): Promise<number> => (await session.getStorageInfo()).aliveDocumentsCount;
    const types = await updateSchema(session, survey, options.language);
    printSchemas([...types.values()]);
    const before = await countDocuments();
    const refusals = await store(session, input, inspection, types);
    const indexed = inspection.chosen.size - refusals.length;
    const after = await countDocuments();
    const removed = after > indexed ? await removeStale(session, sources, inspection, Boolean(options.prune)) : 0;
    await session.requestFlush();

    const counts = {
      new: after - before,
      updated: indexed - (after - before),
      removed,
      'left out': inspection.problems.length + inspection.duplicateCount + refusals.length,
    };
    print(`\n${summary(indexed, counts, options.path, performance.now() - started)}`);
    for (const refusal of refusals) tell(refusal);
    if (refusals.length > 0 && !options.skipInvalid) {
      throw new CommandError(`${counted(refusals.length, 'record')} could not be stored; the others were`);
    }
  };
  await (open ? write(open) : withDatabase(options, write));
}

/** Reports the problems, and stops unless the user has chosen to do without those records. */
function judge({ problems, chosen }: Inspection, { skipInvalid }: IndexOptions): void {
  for (const problem of skipInvalid ? problems : problems.slice(0, MAX_PROBLEMS_SHOWN)) tell(problem);
  if (problems.length > 0 && !skipInvalid) {
    const advice = chosen.size > 0 ? `; --skip-invalid indexes the other ${withCommas(chosen.size)}` : '';
    throw new CommandError(`Nothing was indexed, because of ${counted(problems.length, 'invalid record')}${advice}`);
  }
  if (chosen.size === 0) throw new CommandError('Found nothing to index');
}

function summary(indexed: number, counts: Record<string, number>, path: string, milliseconds: number): string {
  const details = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? [counted(count, what, what)] : []));
  const seconds = (milliseconds / 1000).toFixed(1);
  return `Indexed ${counted(indexed, 'document')} into ${printable(path)} in ${seconds} s: ${details.join(', ')}`;
}
