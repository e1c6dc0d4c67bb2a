// Ranked results that wait with the caller until their page is asked for, as one array of numbers. A row is
//
//     width, source, sequence, signal, informational count, informational signals…, the rows of its children…
//
// where `width` counts all of that. A stored document's sequence number never changes and is never reused, so rows
// survive compaction and a change of owner, and never name a document that has since been replaced.

export enum Row {
  Width,
  Source,
  Sequence,
  Signal,
  InformationalCount,
  Informational,
}

/** Where the row that lies `count` rows after `start` begins, or the end. */
export function skipRows(rows: Float64Array, start: number, count: number): number {
  let at = start;
  for (let skipped = 0; skipped < count && at < rows.length; skipped++) at += rows[at + Row.Width];
  return at;
}
