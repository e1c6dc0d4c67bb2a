// The first pass, which writes nothing: it finds every problem, and what the schema has to hold.
import { at, type Place, quote, RecordError } from '../errors.js';
import type { Entry, Input } from '../input/entries.js';
import { withProgress } from '../output/progress.js';
import type { Survey } from '../schema/survey.js';

export type Duplicates = 'error' | 'first' | 'last';

export interface Inspection {
  /** The record that each document comes from. `position` counts from the start of the whole input. */
  chosen: Map<string, Place & { position: number }>;
  problems: string[];
  duplicateCount: number;
}

export function keyOf({ namespace, id }: { namespace: string; id: string }): string {
  return `${namespace.length}:${namespace}${id}`;
}

export function inspect(input: Input, survey: Survey, duplicates: Duplicates): Promise<Inspection> {
  const inspection: Inspection = { chosen: new Map(), problems: [], duplicateCount: 0 };
  const admit = (entry: Entry, position: number): void => {
    const { metadata, fields, file, line } = entry;
    const earlier = inspection.chosen.get(keyOf(metadata));
    if (earlier && duplicates === 'error') {
      const advice = 'Keep one with --duplicates first or last, or all with --id COLUMN or --no-id';
      throw new RecordError(`the id ${quote(metadata.id)} is also at ${earlier.file}:${earlier.line}. ${advice}`);
    }
    if (!earlier || duplicates === 'last') {
      survey.add(metadata.schemaType, fields, entry);
      inspection.chosen.set(keyOf(metadata), { file, line, position });
    }
    if (earlier) inspection.duplicateCount++;
  };
  return withProgress('Reading ', input.byteCount, async (advance) => {
    let position = 0;
    for await (const entry of input.entries(advance)) {
      try {
        if ('problem' in entry) inspection.problems.push(at(entry, entry.problem));
        else admit(entry, position);
      } catch (error) {
        if (!(error instanceof RecordError)) throw error;
        inspection.problems.push(at(entry, error.message));
      }
      position++;
    }
    return inspection;
  });
}
