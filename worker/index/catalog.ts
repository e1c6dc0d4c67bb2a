import { type Legend, readLegend } from '../../wire/documents.js';
import { quote } from '../../wire/errors.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import { readUtf8 } from '../../wire/parcel/utf8.js';
import type { Core } from '../core/core.js';
import type { Metadata } from '../documents/copy.js';
import type { Schema } from '../schema/schema.js';
import type { DocumentKey } from '../storage/records.js';
import { damaged, type StoredFile } from '../storage/storage.js';
import { Compressor } from './compressor.js';

/** A stored document's fields. They last until the next body, or any other read of the journal. */
export interface Body {
  fields: ParcelReader;
  legend: Legend;
}

/** Small puts of varying properties may each have a legend of their own. */
const KEPT_LEGENDS = 1024;

/** Reads documents by number: metadata from the core, bodies from the journal. */
export class Catalog {
  readonly compressor: Compressor;
  /** Those that were read lately. */
  private readonly legends = new Map<number, Legend>();
  private readonly namespaceNames: string[] = [];
  private readonly core: Core;
  private readonly file: StoredFile;
  private readonly checksBodies: boolean;

  constructor(core: Core, file: StoredFile, checksBodies: boolean) {
    this.core = core;
    this.compressor = new Compressor(core.blocks);
    this.file = file;
    this.checksBodies = checksBodies;
  }

  internLegend(bytes: Uint8Array): number {
    return this.core.documents.internLegend(bytes);
  }

  /** The live document with this key, or `NOT_FOUND`. */
  find(namespace: string, id: string): number {
    return this.core.documents.find(namespace, id);
  }

  liveNamespaces(): string[] {
    const { documents } = this.core;
    const ids = Array.from({ length: documents.namespaces.count }, (_, id) => id);
    return ids.filter((id) => documents.liveCountOfNamespace(id) > 0).map((id) => this.namespaceName(id));
  }

  /** The id is a view of the core's memory. */
  metadata(doc: number, schema: Schema): Metadata {
    const { bytes, idStart, idSize, type, namespace, score, ttl, creationTime } = this.core.documents.describe(doc);
    const schemaType = schema.types[type].name;
    return { bytes, idStart, idSize, schemaType, namespace: this.namespaceName(namespace), score, ttl, creationTime };
  }

  key(doc: number): DocumentKey {
    const { bytes, idStart, idSize, namespace } = this.core.documents.describe(doc);
    return { namespace: this.namespaceName(namespace), id: readUtf8(bytes, idStart, idSize) };
  }

  /** Opening does not read what a checkpoint covers, so each body is checked here. */
  body(doc: number): Body {
    const location = this.core.documents.locate(doc);
    const { checksum, legend } = location;
    const stored = this.file.read(location.offset, location.storedLength);
    const bytes = location.tableEnd ? this.core.blocks.expandBody(stored, location) : stored;
    if (this.checksBodies && this.core.checksum(bytes, 0) !== checksum) {
      throw damaged(this.file, `the document ${quote(this.key(doc).id)} is unreadable`);
    }
    return { fields: new ParcelReader(bytes), legend: this.legends.get(legend) ?? this.readLegend(legend) };
  }

  namespaceName(id: number): string {
    this.namespaceNames[id] ??= this.core.documents.namespaces.text(id);
    return this.namespaceNames[id];
  }

  private readLegend(id: number): Legend {
    const legend = readLegend(new ParcelReader(this.core.documents.legend(id)));
    if (this.legends.size === KEPT_LEGENDS) this.legends.clear();
    this.legends.set(id, legend);
    return legend;
  }
}
