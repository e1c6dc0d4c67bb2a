import { Row } from '../../wire/cursor.js';
import { DEFAULT_NAMESPACE, type Legend, readLegend } from '../../wire/documents.js';
import type { SourceInfo } from '../../wire/messages/request.js';
import { PAGE_FIELD, readResponse } from '../../wire/messages/response.js';
import {
  Cell,
  DetailField,
  MatchesField,
  NO_PARENT,
  OFFSETS_PER_MATCH,
  PageField,
  SourceField,
} from '../../wire/page.js';
import { bytesOf } from '../../wire/parcel/format.js';
import { malformed, ParcelReader } from '../../wire/parcel/reader.js';
import { float64Array } from '../../wire/parcel/types.js';
import { readUtf8 } from '../../wire/parcel/utf8.js';
import { bareDocument, readInto } from '../documents/decode.js';
import type { MatchInfo, SearchResult } from './types.js';

const NO_LEGEND: Legend = { types: [], slots: [] };
const MATCH_BYTES = OFFSETS_PER_MATCH * 8;
const NO_BYTES = new Uint8Array(0);
/** A parcel aligns to 4 bytes, so floats are read from a copy. That of an ordinary page goes here. */
const sharedTable = new Float64Array(128 * Cell.Count);
const sharedTableBytes = bytesOf(sharedTable);

/** The page in a response parcel. */
export class Page {
  readonly results: SearchResult[] = [];
  readonly sources: SourceInfo[] = [];
  isComplete = false;
  hasMoreRows = false;
  private table: Uint8Array = NO_BYTES;
  private rows: Float64Array | undefined = undefined;

  constructor(response: Uint8Array) {
    const page = findPage(response);
    const namespaces = [DEFAULT_NAMESPACE];
    let legend = NO_LEGEND;
    let ids: Uint8Array = NO_BYTES;
    let hasDetails = false;
    for (const fields = page.fields(); fields.next(); ) {
      const { id } = fields;
      if (id === PageField.Details) hasDetails = true;
      else if (id === PageField.Table) this.table = fields.readBytes();
      else if (id === PageField.Ids) ids = fields.readBytes();
      else if (id === PageField.Legend) legend = readLegend(fields.fields());
      else if (id === PageField.Source) this.sources.push(readSource(fields.fields()));
      else if (id === PageField.IsComplete) this.isComplete = true;
      else if (id === PageField.HasMoreRows) this.hasMoreRows = true;
      else if (id === PageField.Namespace) namespaces.push(fields.readString());
      else if (id === PageField.Rows) this.rows = float64Array.read(fields);
    }
    const hits = this.readHits(ids, legend, namespaces);
    if (!hasDetails) return;
    const view = new DataView(response.buffer, response.byteOffset, response.length);
    for (const fields = page.fields(); fields.next(); ) {
      if (fields.id === PageField.Details) readDetails(fields.fields(), hits, legend, view);
    }
  }

  /** The rows that came with the page, followed by those of its results. */
  readRows(): Float64Array {
    const table = this.cells();
    const own: number[] = [];
    for (let row = 0; row * 8 < this.table.length; row += Cell.Count) {
      if (table[row + Cell.Parent] !== NO_PARENT) continue;
      own.push(Row.Informational, table[row + Cell.Source], table[row + Cell.Sequence], table[row + Cell.Signal], 0);
    }
    const rows = new Float64Array((this.rows?.length ?? 0) + own.length);
    rows.set(this.rows ?? []);
    rows.set(own, rows.length - own.length);
    return rows;
  }

  /** Lasts until any page is next read. */
  private cells(): Float64Array {
    if (this.table.length > sharedTableBytes.length) return new Float64Array(this.table.slice().buffer);
    sharedTableBytes.set(this.table);
    return sharedTable;
  }

  /** Returns results and children alike, in the order of the table. */
  private readHits(idBytes: Uint8Array, { types }: Legend, namespaces: string[]): SearchResult[] {
    const table = this.cells();
    // One string for all ids, which offsets in bytes can cut up if it is ASCII.
    const allIds = readUtf8(idBytes, 0, idBytes.length);
    const isAscii = allIds.length === idBytes.length;
    const hits: SearchResult[] = [];
    for (let row = 0, idStart = 0; row * 8 < this.table.length; row += Cell.Count) {
      const idEnd = table[row + Cell.IdEnd] | 0;
      const source = this.sources[table[row + Cell.Source] | 0];
      const hit: SearchResult = {
        document: bareDocument(
          types[table[row + Cell.Type] | 0],
          isAscii ? allIds.slice(idStart, idEnd) : readUtf8(idBytes, idStart, idEnd - idStart),
          namespaces[table[row + Cell.Namespace] | 0],
          table[row + Cell.Score] | 0,
          table[row + Cell.Ttl],
          table[row + Cell.CreationTime],
        ),
        packageName: source.packageName,
        databaseName: source.database,
        rankingSignal: table[row + Cell.Signal],
        informationalRankingSignals: [],
        matchInfos: [],
        joinedResults: [],
      };
      idStart = idEnd;
      const parent = table[row + Cell.Parent] | 0;
      (parent === NO_PARENT ? this.results : hits[parent].joinedResults).push(hit);
      hits.push(hit);
    }
    return hits;
  }
}

function readDetails(fields: ParcelReader, hits: SearchResult[], legend: Legend, view: DataView): void {
  const hit = fields.next() && fields.id === DetailField.Hit && hits[fields.readInt32()];
  if (!hit) throw malformed('details belong to no result');
  while (fields.next()) {
    const { id } = fields;
    if (id === DetailField.Document) readInto(hit.document, fields.fields(), legend);
    else if (id === DetailField.InformationalSignal) hit.informationalRankingSignals.push(fields.readFloat64());
    else if (id === DetailField.Matches) readMatches(fields.fields().nextObject(), hit, view);
  }
}

function findPage(response: Uint8Array): ParcelReader {
  const fields = new ParcelReader(response).nextObject();
  while (fields.next()) if (fields.id === PAGE_FIELD) return fields;
  readResponse(response);
  throw malformed('the response has neither a page nor an error');
}

function readSource(fields: ParcelReader): SourceInfo {
  const source = { packageName: '', database: '', nextSequence: 0 };
  while (fields.next()) {
    if (fields.id === SourceField.PackageName) source.packageName = fields.readString();
    else if (fields.id === SourceField.Database) source.database = fields.readString();
    else if (fields.id === SourceField.NextSequence) source.nextSequence = fields.readFloat64();
  }
  return source;
}

/** `view` is of the whole response. */
function readMatches(fields: ParcelReader, { document, matchInfos }: SearchResult, view: DataView): void {
  let propertyPath = '';
  let repeatedText: string | undefined;
  let bestMatch = -1;
  let first = 0;
  let count = 0;
  while (fields.next()) {
    const { id } = fields;
    if (id === MatchesField.PropertyPath) propertyPath = fields.readString();
    else if (id === MatchesField.FullText) repeatedText = fields.readString();
    else if (id === MatchesField.BestMatch) bestMatch = fields.readInt32();
    else if (id === MatchesField.Offsets) {
      first = fields.start;
      count = Math.floor(fields.size / MATCH_BYTES);
    }
  }
  const fullText = repeatedText ?? document.getPropertyString(propertyPath) ?? '';
  for (let i = 0, at = first; i < count; i++, at += MATCH_BYTES) {
    const start = view.getFloat64(at, true) | 0;
    const end = view.getFloat64(at + 8, true) | 0;
    const submatchEnd = view.getFloat64(at + 16, true) | 0;
    const snippetStart = view.getFloat64(at + 24, true) | 0;
    const snippetEnd = view.getFloat64(at + 32, true) | 0;
    const exactMatch = fullText.slice(start, end);
    const match: MatchInfo = {
      propertyPath,
      fullText,
      exactMatch,
      exactMatchRange: { start, end },
      submatch: submatchEnd === end ? exactMatch : fullText.slice(start, submatchEnd),
      submatchRange: { start, end: submatchEnd },
      snippet: fullText.slice(snippetStart, snippetEnd),
      snippetRange: { start: snippetStart, end: snippetEnd },
    };
    if (i === bestMatch) match.isBestPassage = true;
    matchInfos.push(match);
  }
}
