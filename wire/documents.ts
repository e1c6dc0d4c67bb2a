// How documents travel and are stored. Names are written once per batch, in its legend; a document refers to its
// type by index, and each property value is one field whose id is `FIRST_SLOT` plus the index of a slot.
import { invalidArgument } from './errors.js';
import { malformed, ParcelReader } from './parcel/reader.js';
import type { ParcelWriter } from './parcel/writer.js';

export const DEFAULT_NAMESPACE = 'default';

export enum BatchField {
  Legend = 1,
  /** For documents that state none. */
  CreationTime = 2,
  /** Repeats. */
  Document = 3,
}

/** A field that is left out has its default: index 0, "default", zero, or the enclosing creation time. */
export enum DocumentField {
  Id = 1,
  Type = 2,
  Namespace = 3,
  Score = 4,
  Ttl = 5,
  CreationTime = 6,
  /** Repeats, and only in results: the types that this document's type extends. */
  Ancestor = 7,
}
export const FIRST_SLOT = 16;

export enum EmbeddingField {
  Values = 1,
  ModelSignature = 2,
}

export enum ValueKind {
  String,
  /** A 64-bit float. Only the schema says whether it is a long or a double. */
  Number,
  BigInt,
  Boolean,
  Bytes,
  Document,
  Embedding,
  /** An array with no values, which differs from an unset property. */
  Empty,
}

/** A property name together with how its values were given. */
export interface Slot {
  name: string;
  kind: ValueKind;
  isArray: boolean;
}

export interface Legend {
  types: string[];
  slots: Slot[];
}

/** In a legend, a type is field 1 and a slot's name is field `SLOT_NAME` plus its shape. */
const TYPE_NAME = 1;
const SLOT_NAME = 16;
const SHAPE_COUNT = 16;

function shapeOf(kind: ValueKind, isArray: boolean): number {
  return kind * 2 + (isArray ? 1 : 0);
}

/** Collects the legend of a batch or a page while its documents are written. */
export class LegendBuilder {
  private readonly types: string[] = [];
  private readonly slots: Slot[] = [];
  private fieldIdsByName: Map<string, number[]> | undefined = undefined;
  private lastType: string | undefined = undefined;
  private lastTypeIndex = 0;

  typeIndex(schemaType: string): number {
    if (schemaType !== this.lastType) this.selectType(schemaType);
    return this.lastTypeIndex;
  }

  fieldId(name: string, kind: ValueKind, isArray: boolean): number {
    return this.fieldIdsByName?.get(name)?.[shapeOf(kind, isArray)] || this.addSlot({ name, kind, isArray });
  }

  private selectType(schemaType: string): void {
    const index = this.types.indexOf(schemaType);
    this.lastType = schemaType;
    this.lastTypeIndex = index < 0 ? this.types.push(schemaType) - 1 : index;
  }

  private addSlot(slot: Slot): number {
    const id = FIRST_SLOT + this.slots.length;
    if (id > 0xffff) throw invalidArgument('There are too many different properties');
    this.slots.push(slot);
    this.fieldIdsByName ??= new Map();
    const ids = this.fieldIdsByName.get(slot.name) ?? new Array<number>(SHAPE_COUNT).fill(0);
    ids[shapeOf(slot.kind, slot.isArray)] = id;
    this.fieldIdsByName.set(slot.name, ids);
    return id;
  }

  write(writer: ParcelWriter, id: number): void {
    const mark = writer.beginField();
    for (const type of this.types) writer.writeString(TYPE_NAME, type);
    for (const { name, kind, isArray } of this.slots) writer.writeString(SLOT_NAME + shapeOf(kind, isArray), name);
    writer.endField(id, mark);
  }
}

export function readLegend(fields: ParcelReader): Legend {
  const legend: Legend = { types: [], slots: [] };
  while (fields.next()) {
    const shape = fields.id - SLOT_NAME;
    if (fields.id === TYPE_NAME) legend.types.push(fields.readString());
    else if (shape >= 0 && shape < SHAPE_COUNT) {
      legend.slots.push({ name: fields.readString(), kind: shape >> 1, isArray: (shape & 1) === 1 });
    }
  }
  return legend;
}

export function typeIn(legend: Legend, index: number): string {
  const type = legend.types[index];
  if (type === undefined) throw malformed(`type ${index} is not in the legend`);
  return type;
}

export function slotIn(legend: Legend, fieldId: number): Slot {
  const slot = legend.slots[fieldId - FIRST_SLOT];
  if (slot === undefined) throw malformed(`field ${fieldId} is not in the legend`);
  return slot;
}

/** Writes documents into one batch parcel. */
export class BatchWriter {
  readonly legend = new LegendBuilder();
  readonly writer: ParcelWriter;
  readonly creationTime: number;
  private readonly mark: number;

  constructor(writer: ParcelWriter, creationTime: number) {
    this.writer = writer;
    this.creationTime = creationTime;
    writer.length = 0;
    this.mark = writer.beginObject();
    writer.writeFloat64(BatchField.CreationTime, creationTime);
  }

  /** A view of the writer's buffer. */
  finish(): Uint8Array {
    this.legend.write(this.writer, BatchField.Legend);
    this.writer.endObject(this.mark);
    return this.writer.view();
  }
}

export function batchFields(batch: Uint8Array): ParcelReader {
  return new ParcelReader(batch).nextObject();
}

/** The qualified id "package$database/namespace#id", by which a child document names its parent in a join. */
export function qualifiedId(packageName: string, database: string, namespace: string, id: string): string {
  return `${qualifiedPrefix(packageName, database)}${escapePart(namespace)}#${escapePart(id)}`;
}

export function qualifiedPrefix(packageName: string, database: string): string {
  return `${escapePart(packageName)}$${escapePart(database)}/`;
}

function escapePart(part: string): string {
  if (typeof part !== 'string') throw invalidArgument('The four parts of a qualified id must be strings');
  return part.replace(/[\\#]/g, '\\$&');
}
