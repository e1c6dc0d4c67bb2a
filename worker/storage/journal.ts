import { wordAt } from '../../wire/parcel/format.js';
import { FRAME_MARK, type Framer, PIECE_BYTES, refuseNewer } from './frames.js';
import { type JournalRecord, RecordParcel } from './records.js';
import { damaged, type StoredFile } from './storage.js';

/** A record, and where in the file its batch of documents starts. */
export interface Entry {
  record: JournalRecord;
  batchOffset: number;
}

/** A disk writes this much whole or not at all. */
const SECTOR_BYTES = 512;

/** The truth about a database: records that are only ever appended. */
export class Journal {
  readonly file: StoredFile;
  /** Random. Ties a checkpoint to the journal that it was made from. */
  readonly id: number;
  /** The end of the last good record. */
  length = 0;
  private readonly framer: Framer;

  constructor(file: StoredFile, id: number, framer: Framer) {
    this.file = file;
    this.id = id;
    this.framer = framer;
  }

  get formatVersion(): number {
    return this.framer.formatVersion;
  }

  /** Whether the file has any record of this journal's format. */
  get hasRecords(): boolean {
    return this.findFrame(0, this.file.size()) !== undefined;
  }

  /** If this throws, `length` is as it was, and the file may hold anything after it. */
  append(record: JournalRecord): Entry {
    const offset = this.length;
    const stamped = offset ? record : { formatVersion: this.formatVersion, ...record };
    const frame = this.framer.encode(RecordParcel, stamped, offset);
    this.file.write(frame, offset);
    this.length += frame.length;
    return {
      record,
      batchOffset: record.put ? batchOffsetOf(this.framer.decode(RecordParcel, frame), frame, offset) : 0,
    };
  }

  /**
   * Yields the records from `length` on, and moves `length` past each. Nothing before `syncedLength` can be torn.
   * Damage is an error, unless `onDamage` is there to be told of the bytes that are skipped.
   */
  *replay(syncedLength: number, onDamage?: (offset: number, byteLength: number) => void): Generator<Entry> {
    const end = this.file.size();
    while (this.length < Math.max(end, syncedLength)) {
      const offset = this.length;
      const frame = this.framer.read(RecordParcel, this.file, offset, end);
      if (frame) {
        refuseNewer(frame.value.formatVersion ?? 0, this.file.name);
        this.length += frame.bytes.length;
        yield { record: frame.value, batchOffset: batchOffsetOf(frame.value, frame.bytes, offset) };
        continue;
      }
      const next = this.findFrame(offset + 4, end);
      if (offset >= syncedLength && (next === undefined || this.hasUnwrittenSector(offset, next))) return;
      if (!onDamage)
        throw damaged(this.file, offset < end ? `the record at byte ${offset} is unreadable` : 'it is cut short');
      this.length = next ?? Math.max(end, syncedLength);
      onDamage(offset, this.length - offset);
    }
  }

  /** A record that was appended or replayed before, and where the next one starts. */
  recordAt(offset: number): Entry & { end: number } {
    const frame = this.framer.read(RecordParcel, this.file, offset, this.length);
    if (!frame) throw damaged(this.file, `the record at byte ${offset} is unreadable`);
    const { value: record, bytes } = frame;
    return { record, batchOffset: batchOffsetOf(record, bytes, offset), end: offset + bytes.length };
  }

  private findFrame(from: number, end: number): number | undefined {
    for (let start = from; start < end; start += PIECE_BYTES) {
      const piece = this.file.read(start, Math.min(PIECE_BYTES, end - start)).slice();
      for (let at = 0; at + 4 <= piece.length; at += 4) {
        if (wordAt(piece, at) === FRAME_MARK && this.framer.read(RecordParcel, this.file, start + at, end))
          return start + at;
      }
    }
    return undefined;
  }

  /** After a power cut, later records may have reached the disk before an earlier one, which then has a hole. */
  private hasUnwrittenSector(from: number, end: number): boolean {
    for (let at = from; at < end; ) {
      const sectorEnd = at + SECTOR_BYTES - (at % SECTOR_BYTES);
      if (sectorEnd <= end && this.file.read(at, sectorEnd - at).every((byte) => byte === 0)) return true;
      at = sectorEnd;
    }
    return false;
  }
}

function batchOffsetOf({ put }: JournalRecord, frame: Uint8Array, frameOffset: number): number {
  return put ? frameOffset + put.batch.byteOffset - frame.byteOffset : 0;
}
