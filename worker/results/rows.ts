// Hits to and from the rows that the caller keeps between pages. wire/cursor.ts has the layout.
import { Row } from '../../wire/cursor.js';
import type { SourceInfo } from '../../wire/messages/request.js';
import { malformed } from '../../wire/parcel/reader.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import { type Hit, isVisible, type Source } from '../search/source.js';

const NO_ROWS = new Float64Array(0);

function widthOf({ informational, children }: Hit): number {
  return Row.Informational + (informational?.length ?? 0) + (children ? totalWidth(children) : 0);
}

function totalWidth(hits: Hit[]): number {
  let width = 0;
  for (const hit of hits) width += widthOf(hit);
  return width;
}

export function toRows(hits: Hit[], sources: Source[]): Float64Array {
  if (hits.length === 0) return NO_ROWS;
  const rows = new Float64Array(totalWidth(hits));
  writeRows(hits, sources, rows, 0);
  return rows;
}

function writeRows(hits: Hit[], sources: Source[], rows: Float64Array, start: number): number {
  let at = start;
  for (const { source, doc, signal, informational, children } of hits) {
    const row = at;
    rows[row + Row.Source] = sources.indexOf(source);
    rows[row + Row.Sequence] = source.index.core.documents.sequenceOf(doc);
    rows[row + Row.Signal] = signal;
    rows[row + Row.InformationalCount] = informational?.length ?? 0;
    at += Row.Informational;
    if (informational) for (const value of informational) rows[at++] = value;
    if (children) at = writeRows(children, sources, rows, at);
    rows[row + Row.Width] = at - row;
  }
  return at;
}

export function findSource(sources: Source[], { packageName, database }: SourceInfo): Source | undefined {
  return sources.find((source) => source.packageName === packageName && source.database === database);
}

/** Leaves out the documents that are gone, or that the caller may no longer see. */
export function fromRows(rows: Float64Array, named: (Source | undefined)[], areChildren = false): Hit[] {
  const hits: Hit[] = [];
  for (let at = 0; at < rows.length; at += rows[at + Row.Width]) {
    const end = at + rows[at + Row.Width];
    const childrenStart = at + Row.Informational + rows[at + Row.InformationalCount];
    if (
      !Number.isInteger(end) ||
      !(at + Row.Informational <= childrenStart && childrenStart <= end && end <= rows.length)
    ) {
      throw malformed('a row of the cursor has an impossible width');
    }
    const source = named[rows[at + Row.Source]];
    const doc = source?.index.core.documents.findSequence(rows[at + Row.Sequence]) ?? NOT_FOUND;
    if (!source || doc === NOT_FOUND || !isVisible(source, doc)) continue;
    const signals = rows.subarray(at + Row.Informational, childrenStart);
    const informational = signals.length > 0 ? [...signals] : undefined;
    const children = areChildren ? undefined : fromRows(rows.subarray(childrenStart, end), named, true);
    hits.push({ source, doc, signal: rows[at + Row.Signal], informational, children });
  }
  return hits;
}
