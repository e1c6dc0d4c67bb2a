import { type Legend, readLegend } from '../../wire/documents.js';
import { quote } from '../../wire/errors.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import { readUtf8 } from '../../wire/parcel/utf8.js';
import type { Core } from '../core/core.js';
import { END, Info, Location, Table } from '../core/exports.js';
import type { Metadata } from '../documents/copy.js';
import type { Schema } from '../schema/schema.js';
import type { DocumentKey } from '../storage/records.js';
import { damaged, type StoredFile } from '../storage/storage.js';

/** A stored document's fields. They last until the next read of the journal. */
export interface Body {
  fields: ParcelReader;
  legend: Legend;
}

/** Reads documents by number: metadata from the core, bodies from the journal. */
export class Catalog {
  /** The distinct legends of the journal's batches, as they are encoded. */
  readonly legendBytes: Uint8Array[] = [];
  private readonly legends: Legend[] = [];
  private readonly legendIds = new Map<string, number>();
  private readonly namespaceNames: string[] = [];
  private readonly core: Core;
  private readonly file: StoredFile;
  private readonly checksBodies: boolean;

  constructor(core: Core, file: StoredFile, checksBodies: boolean) {
    this.core = core;
    this.file = file;
    this.checksBodies = checksBodies;
  }

  internLegend(bytes: Uint8Array): number {
    const key = bytes.join();
    let id = this.legendIds.get(key);
    if (id === undefined) {
      id = this.legends.push(readLegend(new ParcelReader(bytes))) - 1;
      this.legendBytes.push(bytes.slice());
      this.legendIds.set(key, id);
    }
    return id;
  }

  /** The live document with this key, or `NOT_FOUND`. */
  find(namespace: string, id: string): number {
    const { core } = this;
    return core.exports.findDocument(core.find(Table.Namespaces, namespace), core.putKey(id), core.textLength);
  }

  /** The live documents of a set in scratch memory. */
  documentsOf(bits: number): number[] {
    const { nextLiveDocument } = this.core.exports;
    const docs: number[] = [];
    for (let doc = nextLiveDocument(bits, 0); doc !== END; doc = nextLiveDocument(bits, doc + 1)) docs.push(doc);
    return docs;
  }

  liveNamespaces(): string[] {
    const { exports } = this.core;
    const ids = Array.from({ length: exports.tableCount(Table.Namespaces) }, (_, id) => id);
    return ids.filter((id) => exports.liveCountOfNamespace(id) > 0).map((id) => this.namespaceName(id));
  }

  /** The id is a view of the core's memory. */
  metadata(doc: number, schema: Schema): Metadata {
    const at = this.core.exports.describeDocument(doc) >>> 3;
    const { floats, bytes } = this.core;
    return {
      bytes,
      idStart: floats[at + Info.IdAddress],
      idSize: floats[at + Info.IdLength],
      schemaType: schema.types[floats[at + Info.Type]].name,
      namespace: this.namespaceName(floats[at + Info.Namespace]),
      score: floats[at + Info.Score],
      ttl: floats[at + Info.Ttl],
      creationTime: floats[at + Info.CreationTime],
    };
  }

  key(doc: number): DocumentKey {
    const at = this.core.exports.describeDocument(doc) >>> 3;
    const { floats, bytes } = this.core;
    const id = readUtf8(bytes, floats[at + Info.IdAddress], floats[at + Info.IdLength]);
    return { namespace: this.namespaceName(floats[at + Info.Namespace]), id };
  }

  location(doc: number): { offset: number; byteLength: number } {
    const at = this.core.exports.locateBody(doc) >>> 3;
    return { offset: this.core.floats[at + Location.Offset], byteLength: this.core.floats[at + Location.ByteLength] };
  }

  /** Opening does not read what a checkpoint covers, so each body is checked here. */
  body(doc: number): Body {
    const { core } = this;
    const at = core.exports.locateBody(doc) >>> 3;
    const { floats } = core;
    const legend = this.legends[floats[at + Location.Legend]];
    const expected = floats[at + Location.Checksum] | 0;
    const bytes = this.file.read(floats[at + Location.Offset], floats[at + Location.ByteLength]);
    if (this.checksBodies && core.exports.checksum(core.putInput(bytes), bytes.length, 0) !== expected) {
      throw damaged(this.file, `the document ${quote(this.key(doc).id)} is unreadable`);
    }
    return { fields: new ParcelReader(bytes), legend };
  }

  namespaceName(id: number): string {
    this.namespaceNames[id] ??= this.core.text(Table.Namespaces, id);
    return this.namespaceNames[id];
  }
}
