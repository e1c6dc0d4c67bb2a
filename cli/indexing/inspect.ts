// The first pass, which writes nothing: it finds every problem, and what the schema has to hold.
import { at, type Place, quote, RecordError } from '../errors.js';
import type { Entry, Input } from '../input/entries.js';
import type { Problem } from '../input/record.js';
import { throwIfInterrupted } from '../interruption.js';
import { withProgress } from '../output/progress.js';
import type { Survey } from '../schema/survey.js';
import { Choices } from './choices.js';

export type Duplicates = 'error' | 'first' | 'last';

const BYTES_BETWEEN_PAUSES = 1 << 20;

export class Inspection {
  /** By namespace. */
  readonly chosen = new Map<string, Choices>();
  /** The positions of the invalid records and the duplicates. */
  readonly leftOut = new Set<number>();
  readonly problems: string[] = [];
  /** The ids that the invalid records may have, whose stored documents must stay. */
  readonly sparedIds = new Set<string>();
  /** The first invalid record that may have any id. */
  unidentified: Place | undefined;
  chosenCount = 0;
  private readonly survey: Survey;
  private readonly duplicates: Duplicates;

  constructor(survey: Survey, duplicates: Duplicates) {
    this.survey = survey;
    this.duplicates = duplicates;
  }

  read(input: Input, signal: AbortSignal): Promise<void> {
    return withProgress('Reading ', input.byteCount, async (advance) => {
      let position = 0;
      let bytesSincePause = 0;
      const onRead = (bytes: number): void => {
        bytesSincePause += bytes;
        advance(bytes);
      };
      for (const source of input.sources) {
        await input.open(source);
        for (const entries of input.entries(source, onRead)) {
          for (const entry of entries) {
            if ('problem' in entry) this.reject(entry, position++);
            else this.admit(entry, position++);
          }
          if (bytesSincePause < BYTES_BETWEEN_PAUSES) continue;
          bytesSincePause = 0;
          await throwIfInterrupted(signal);
        }
      }
    });
  }

  private admit(entry: Entry, position: number): void {
    const { metadata, fields, file, line } = entry;
    const { id, namespace, schemaType } = metadata;
    const choices = this.chosen.get(namespace) ?? new Choices();
    if (choices.ids.length === 0) this.chosen.set(namespace, choices);
    const earlier = choices.get(id);
    if (earlier && this.duplicates === 'first') {
      this.leftOut.add(position);
      return;
    }
    try {
      if (earlier && this.duplicates === 'error') throw duplicateError(id, earlier, file);
      this.survey.add(schemaType, fields, entry);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      this.reject({ file, line, problem: error.message, possibleIds: [id] }, position);
      return;
    }
    if (earlier) this.leftOut.add(earlier.position);
    else this.chosenCount++;
    choices.set(id, entry, position, schemaType);
  }

  private reject(problem: Problem, position: number): void {
    this.problems.push(at(problem, problem.problem));
    this.leftOut.add(position);
    for (const id of problem.possibleIds ?? []) this.sparedIds.add(id);
    if (problem.mayHaveAnyId) this.unidentified ??= problem;
  }
}

function duplicateError(id: string, earlier: Place, file: string): RecordError {
  const advice = 'Keep one with --duplicates first or last, or all with --id COLUMN or --no-id';
  const apart = earlier.file === file ? '' : ', or index each file with a --namespace of its own';
  return new RecordError(`the id ${quote(id)} is also at ${earlier.file}:${earlier.line}. ${advice}${apart}`);
}
