import {
  BatchField,
  batchFields,
  DEFAULT_NAMESPACE,
  DocumentField,
  FIRST_SLOT,
  type Legend,
  readLegend,
  typeIn,
} from '../../wire/documents.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import { readUtf8 } from '../../wire/parcel/utf8.js';

/** A document's metadata, and where its fields lie in `bytes`. */
export class Head {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly size: number;
  readonly schemaType: string;
  idStart = 0;
  idSize = 0;
  namespace = DEFAULT_NAMESPACE;
  score = 0;
  ttl = 0;
  creationTime: number;

  /** `document` is at the field that holds the document. */
  constructor(document: Pick<ParcelReader, 'bytes' | 'start' | 'size'>, legend: Legend, enclosingTime: number) {
    this.bytes = document.bytes;
    this.start = document.start;
    this.size = document.size;
    this.creationTime = enclosingTime;
    let typeIndex = 0;
    for (const fields = this.fields(); fields.next(); ) {
      const { id } = fields;
      if (id >= FIRST_SLOT) continue;
      if (id === DocumentField.Id) {
        this.idStart = fields.start;
        this.idSize = fields.size;
      } else if (id === DocumentField.Type) typeIndex = fields.readInt32();
      else if (id === DocumentField.Namespace) this.namespace = fields.readString();
      else if (id === DocumentField.Score) this.score = fields.readInt32();
      else if (id === DocumentField.Ttl) this.ttl = fields.readFloat64();
      else if (id === DocumentField.CreationTime) this.creationTime = fields.readFloat64();
    }
    this.schemaType = typeIn(legend, typeIndex);
  }

  get id(): string {
    return readUtf8(this.bytes, this.idStart, this.idSize);
  }

  fields(): ParcelReader {
    return new ParcelReader(this.bytes, this.start, this.start + this.size);
  }
}

/** A batch parcel with its documents located. Most are read only by the core, so their heads are made on demand. */
export class Batch {
  readonly bytes: Uint8Array;
  /** Of each document's fields. */
  starts: number[] = [];
  sizes: number[] = [];
  legend: Legend = { types: [], slots: [] };
  legendBytes: Uint8Array = new Uint8Array(0);
  creationTime = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    for (const fields = batchFields(bytes); fields.next(); ) {
      if (fields.id === BatchField.Document) {
        this.starts.push(fields.start);
        this.sizes.push(fields.size);
      } else if (fields.id === BatchField.CreationTime) this.creationTime = fields.readFloat64();
      else if (fields.id === BatchField.Legend) {
        this.legend = readLegend(fields.fields());
        this.legendBytes = fields.readBytes();
      }
    }
  }

  get count(): number {
    return this.starts.length;
  }

  get heads(): Head[] {
    return this.starts.map((_, index) => this.head(index));
  }

  /** Leaves out the other documents. */
  set heads(kept: Head[]) {
    this.starts = kept.map(({ start }) => start);
    this.sizes = kept.map(({ size }) => size);
  }

  head(index: number): Head {
    const { bytes, starts, sizes } = this;
    return new Head({ bytes, start: starts[index], size: sizes[index] }, this.legend, this.creationTime);
  }
}
