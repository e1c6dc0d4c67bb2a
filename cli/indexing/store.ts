// The second pass, which writes the records that the first one chose.
import type { AppSearchSession, DocumentInit } from '../../bindings/index.js';
import { at } from '../errors.js';
import type { Input } from '../input/entries.js';
import type { Advance } from '../input/record.js';
import { withProgress } from '../output/progress.js';
import type { Converter } from '../schema/convert.js';
import type { Inspection } from './inspect.js';

export interface Stored {
  count: number;
  /** A message for each record that the engine refused. */
  refusals: string[];
}

/** All goes into one `put`, which the engine indexes much faster than many. An interruption ends it early. */
export function store(
  session: AppSearchSession,
  input: Input,
  { chosen, leftOut }: Inspection,
  converter: Converter,
  signal: AbortSignal,
): Promise<Stored> {
  let sent = 0;
  function* documents(advance: Advance): Generator<DocumentInit> {
    let position = 0;
    for (const source of input.sources) {
      for (const entries of input.entries(source, advance)) {
        if (signal.aborted) return;
        for (const entry of entries) {
          if (leftOut.has(position++) || 'problem' in entry) continue;
          sent++;
          yield converter.toDocument(entry);
        }
      }
    }
  }
  return withProgress('Indexing', input.byteCount, async (advance) => {
    const { failures } = await session.put(documents(advance));
    const refusals = [...failures].map(([id, { message }]) => {
      const places = [...chosen.values()].flatMap((choices) => choices.get(id) ?? []);
      // A failure does not name its namespace.
      return places.length === 1 ? at(places[0], message) : message;
    });
    return { count: sent - refusals.length, refusals };
  });
}
