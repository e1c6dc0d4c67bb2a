import { type Legend, readLegend } from '../../wire/documents.js';
import type { SourceInfo } from '../../wire/messages/request.js';
import { PAGE_FIELD, readResponse } from '../../wire/messages/response.js';
import { HitField, OFFSETS_PER_MATCH, PageField, SourceField, ValueMatchesParcel } from '../../wire/page.js';
import { malformed, ParcelReader } from '../../wire/parcel/reader.js';
import { float64Array } from '../../wire/parcel/types.js';
import { readDocument } from '../documents/decode.js';
import type { GenericDocument } from '../documents/generic-document.js';
import type { MatchInfo, SearchResult } from './types.js';

/** The page in a response parcel. */
export class Page {
  readonly results: SearchResult[] = [];
  readonly sources: SourceInfo[] = [];
  isComplete = false;
  private readonly fields: ParcelReader;
  private legend: Legend = { types: [], slots: [] };

  constructor(response: Uint8Array) {
    this.fields = findPage(response);
    for (const fields = this.fields.fields(); fields.next(); ) {
      if (fields.id === PageField.Legend) this.legend = readLegend(fields.fields());
      else if (fields.id === PageField.Source) this.sources.push(readSource(fields.fields()));
      else if (fields.id === PageField.IsComplete) this.isComplete = true;
    }
    for (const fields = this.fields.fields(); fields.next(); ) {
      if (fields.id === PageField.Hit) this.results.push(this.readHit(fields.fields()));
    }
  }

  /** Decoded on demand, since most searches end with their first page. */
  readRows(): Float64Array {
    for (const fields = this.fields.fields(); fields.next(); ) {
      if (fields.id === PageField.Rows) return float64Array.read(fields);
    }
    return new Float64Array(0);
  }

  private readHit(fields: ParcelReader): SearchResult {
    let document: GenericDocument | undefined;
    let source = this.sources[0];
    let rankingSignal = 0;
    const informationalRankingSignals: number[] = [];
    const matchInfos: MatchInfo[] = [];
    const joinedResults: SearchResult[] = [];
    while (fields.next()) {
      const { id } = fields;
      if (id === HitField.Document) document = readDocument(fields.fields(), this.legend);
      else if (id === HitField.Signal) rankingSignal = fields.readFloat64();
      else if (id === HitField.Source) source = this.sources[fields.readInt32()];
      else if (id === HitField.InformationalSignal) informationalRankingSignals.push(fields.readFloat64());
      else if (id === HitField.Matches) readMatches(fields, matchInfos);
      else if (id === HitField.Child) joinedResults.push(this.readHit(fields.fields()));
    }
    if (!document || !source) throw malformed('a result has no document or no database');
    const { packageName, database: databaseName } = source;
    return {
      document,
      packageName,
      databaseName,
      rankingSignal,
      informationalRankingSignals,
      matchInfos,
      joinedResults,
    };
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

function readMatches(field: ParcelReader, matchInfos: MatchInfo[]): void {
  const { propertyPath, fullText, offsets } = ValueMatchesParcel.read(field);
  for (let at = 0; at < offsets.length; at += OFFSETS_PER_MATCH) {
    const [start, end, submatchEnd, snippetStart, snippetEnd] = offsets.subarray(at, at + OFFSETS_PER_MATCH);
    matchInfos.push({
      propertyPath,
      fullText,
      exactMatch: fullText.slice(start, end),
      exactMatchRange: { start, end },
      submatch: fullText.slice(start, submatchEnd),
      submatchRange: { start, end: submatchEnd },
      snippet: fullText.slice(snippetStart, snippetEnd),
      snippetRange: { start: snippetStart, end: snippetEnd },
    });
  }
}
