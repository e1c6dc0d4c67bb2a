// A page of results. It is read and written on every query, so both sides do it by hand, not through a codec.
import { defineParcel } from './parcel/codec.js';
import * as t from './parcel/types.js';

export enum PageField {
  /** Written last, needed first. */
  Legend = 1,
  /** Repeats. */
  Hit = 2,
  /** Repeats: the databases that hits and rows refer to by index. */
  Source = 3,
  /** On the first page, the rows that it returned or skipped; after `rankAfter`, all rows that remain. */
  Rows = 4,
  /** Present if a first page is also the last. */
  IsComplete = 5,
}

export enum SourceField {
  PackageName = 1,
  Database = 2,
  NextSequence = 3,
}

export enum HitField {
  Document = 1,
  Signal = 2,
  /** Default: 0. */
  Source = 3,
  /** Repeats. */
  InformationalSignal = 4,
  /** Repeats. */
  Matches = 5,
  /** Repeats, and is itself a hit. */
  Child = 6,
}

/** The matches in one string value. */
export const ValueMatchesParcel = defineParcel({
  propertyPath: [1, t.string, 'required'],
  fullText: [2, t.string, 'required'],
  /** Five UTF-16 offsets a match: its start, its end, the end of the submatch, and the snippet's start and end. */
  offsets: [3, t.float64Array, 'required'],
});
export const OFFSETS_PER_MATCH = 5;
