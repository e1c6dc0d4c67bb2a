import type { AppSearchSession } from '../../bindings/index.js';
import { type Address, exists, withDatabase } from '../database.js';
import { CommandError, quote, UsageError } from '../errors.js';
import { type Duplicates, Inspection } from '../indexing/inspect.js';
import { checkReplacements } from '../indexing/replacements.js';
import { removeStale } from '../indexing/stale.js';
import { store } from '../indexing/store.js';
import { type EntryOptions, Input } from '../input/entries.js';
import { looseName } from '../input/names.js';
import { Sources } from '../input/sources.js';
import { interruptibly, throwIfInterrupted } from '../interruption.js';
import { printSchemas } from '../output/schema.js';
import { counted, print, printable, tell, withCommas } from '../output/terminal.js';
import { Converter } from '../schema/convert.js';
import { readSchemaFile, validate } from '../schema/file.js';
import { explainTypes, inferSchemas } from '../schema/infer.js';
import { DEFAULT_TYPE } from '../schema/reserved.js';
import { Survey } from '../schema/survey.js';
import { updateSchema } from '../schema/update.js';
import { suggest } from '../spelling.js';

export interface IndexOptions extends Address, Omit<EntryOptions, 'type' | 'knownNames' | 'note'> {
  schema?: string;
  type?: string;
  language?: string;
  duplicates: Duplicates;
  skipInvalid?: boolean;
  replace?: boolean;
  prune?: boolean;
}

interface Run extends IndexOptions {
  signal: AbortSignal;
  note(message: string): void;
  /** Hears what to say if the run is interrupted now. */
  onStored(outcome: string): void;
}

const MAX_PROBLEMS_SHOWN = 10;

export function index(files: string[], options: IndexOptions): Promise<void> {
  // They wait for the progress bar to go. Each is told once, though the input is read twice.
  const notes = new Set<string>();
  let outcome = 'Nothing was stored';
  const work = async (signal: AbortSignal): Promise<void> => {
    const run: Run = { ...options, signal, note: (note) => notes.add(note), onStored: (text) => (outcome = text) };
    try {
      const sources = new Sources(run);
      for (const file of files) await sources.add(file);
      const job = (session?: AppSearchSession): Promise<void> => indexSources(sources, run, session);
      // A database that exists is held from the start. A new one is made only once the input has proved sound.
      await (exists(options) ? withDatabase(options, job) : job());
    } finally {
      for (const note of notes) tell(`note: ${note}`);
    }
  };
  return interruptibly(work, () => outcome);
}

async function indexSources(sources: Sources, run: Run, open?: AppSearchSession): Promise<void> {
  const started = performance.now();
  const stored = (await open?.getSchema())?.schemas ?? [];
  const given = run.schema ? await readSchemaFile(run.schema, run.type ?? DEFAULT_TYPE) : [];
  const type = run.type ?? given[0]?.schemaType ?? DEFAULT_TYPE;
  const survey = new Survey(stored, given, run.text);
  const input = new Input(sources.files, { ...run, type, knownNames: [...survey.columnsOf(type).keys()] });

  const inspection = new Inspection(survey, run.duplicates);
  await inspection.read(input, run.signal);
  reportProblems(inspection, run);
  if (inspection.chosenCount === 0) return removeOnly(sources, inspection, run, open);
  checkTextColumns(survey, run.text);
  // One JSON file can hold several tables.
  const isSurelyUpdate = (id: string): boolean => run.records === undefined && sources.hasMade(id);
  if (open && !run.replace && !run.prune) await checkReplacements(open, survey, inspection, isSurelyUpdate, run.note);
  for (const note of explainTypes(survey)) run.note(note);
  await validate(inferSchemas(survey, run.language));
  await throwIfInterrupted(run.signal);

  const write = async (session: AppSearchSession): Promise<void> => {
    const countDocuments = async (): Promise<number> => (await session.getStorageInfo()).aliveDocumentsCount;
    const schemas = await updateSchema(session, survey, { ...run, type, namesWithMissing: input.namesWithMissing });
    printSchemas(schemas);
    const before = await countDocuments();
    const { count, refusals } = await store(session, input, inspection, new Converter(schemas), run.signal);
    const after = await countDocuments();
    const isWhole = count + refusals.length >= inspection.chosenCount;
    const share = `${withCommas(count)} of ${counted(inspection.chosenCount, 'document')}`;
    run.onStored(`Stored ${share} in ${run.path}${isWhole ? '' : '; run the command again to finish'}`);
    const removed = isWhole && after > count ? await removeStale(session, sources, inspection, run) : 0;
    await session.requestFlush();
    if (!isWhole) {
      run.signal.throwIfAborted();
      throw new CommandError(`The input changed while it was read. Stored ${share}; run the command again`);
    }

    const leftOut = inspection.leftOut.size + refusals.length;
    const counts = { new: after - before, updated: count - (after - before), removed, 'left out': leftOut };
    print(`\n${summary(count, counts, run.path, performance.now() - started)}`);
    for (const refusal of refusals) tell(refusal);
    if (refusals.length > 0 && !run.skipInvalid) {
      throw new CommandError(`${counted(refusals.length, 'record')} could not be stored; the others were`);
    }
  };
  await (open ? write(open) : withDatabase(run, write));
}

/** Stops unless the user has chosen to do without those records. */
function reportProblems({ problems, chosenCount }: Inspection, { skipInvalid }: Run): void {
  for (const problem of skipInvalid ? problems : problems.slice(0, MAX_PROBLEMS_SHOWN)) tell(problem);
  if (problems.length === 0 || skipInvalid) return;
  const advice = chosenCount > 0 ? `; --skip-invalid indexes the other ${withCommas(chosenCount)}` : '';
  throw new CommandError(`Nothing was indexed, because of ${counted(problems.length, 'invalid record')}${advice}`);
}

/** The last file may have left its folder. */
async function removeOnly(sources: Sources, inspection: Inspection, run: Run, open?: AppSearchSession): Promise<void> {
  const removed = open && inspection.problems.length === 0 ? await removeStale(open, sources, inspection, run) : 0;
  if (removed === 0) throw new CommandError('Found nothing to index');
  await open?.requestFlush();
  const outcome = `Found nothing to index, and removed ${counted(removed, 'document')} from ${printable(run.path)}`;
  run.onStored(outcome);
  print(outcome);
}

function checkTextColumns(survey: Survey, wanted: string[] = []): void {
  const names = [...survey.columns.values()].flatMap((columns) => [...columns.keys()]);
  const unknown = wanted.find((name) => ![...names, 'id'].map(looseName).includes(looseName(name)));
  if (unknown !== undefined)
    throw new UsageError(`There is no ${quote(unknown)} for --text. ${suggest(unknown, names)}`);
}

function summary(indexed: number, counts: Record<string, number>, path: string, milliseconds: number): string {
  const details = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? [counted(count, what, what)] : []));
  const seconds = (milliseconds / 1000).toFixed(1);
  return `Indexed ${counted(indexed, 'document')} into ${printable(path)} in ${seconds} s: ${details.join(', ')}`;
}
