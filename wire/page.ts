// A page of results. It is read and written on every query, so both sides do it by hand, and in one loop: what every
// hit has goes into a table of numbers, and only what some have goes into fields.

export enum PageField {
  Legend = 1,
  /** `Cell.Count` 64-bit floats for each hit. Children follow their parent. */
  Table = 2,
  /** Repeats: the databases that hits and rows refer to by index. */
  Source = 3,
  /** On the first page, the rows that `offset` skipped; after `rankAfter`, the next rows. */
  Rows = 4,
  /** Present if no page follows. */
  IsComplete = 5,
  /** The ids of all hits, one after another. */
  Ids = 6,
  /** Repeats: the namespaces that hits refer to by index, from 1. Zero is "default". */
  Namespace = 7,
  /** Repeats: more about one hit. */
  Details = 8,
  /** Present if `rankAfter` stopped at its limit. */
  HasMoreRows = 9,
}

/** A later release adds fields, never cells. */
export enum Cell {
  Source,
  Sequence,
  Signal,
  /** The index of the hit that this is a child of, or `NO_PARENT`. */
  Parent,
  Type,
  Namespace,
  /** Where its id ends, in bytes. */
  IdEnd,
  Score,
  Ttl,
  CreationTime,
  Count,
}
export const NO_PARENT = -1;

export enum SourceField {
  PackageName = 1,
  Database = 2,
  NextSequence = 3,
}

export enum DetailField {
  /** The hit's index. Comes first. */
  Hit = 1,
  /** Its properties and ancestors. */
  Document = 2,
  /** Repeats. */
  InformationalSignal = 3,
  /** Repeats. */
  Matches = 4,
}

/** The matches in one string value, as an object. */
export enum MatchesField {
  PropertyPath = 1,
  /** Left out for a caller that finds it in the document. */
  FullText = 2,
  /** 64-bit floats. Five UTF-16 offsets a match: its start, its end, the end of the submatch, and the snippet's start and end. */
  Offsets = 3,
  /** The index of the match in the property's best passage, if that is in this value. */
  BestMatch = 4,
}

export const OFFSETS_PER_MATCH = 5;
