// Hands a result's strings to the core's highlighter, and writes the matches that it finds.
import { FIRST_SLOT, type Legend, slotIn, ValueKind } from '../../wire/documents.js';
import { MAX_PAGE_SIZE } from '../../wire/limits.js';
import { DetailField, MatchesField } from '../../wire/page.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import type { Highlighter } from '../core/highlighter.js';
import type { Projection } from '../documents/copy.js';
import type { Body } from '../index/catalog.js';
import type { SchemaType } from '../schema/schema.js';
import type { Presenter } from './presenter.js';

/** Where a value stands in its document. Only one with matches gets its path spelt out. */
interface Place {
  name: string;
  index: number;
  /** Of an array: how many values it has, once all are read. */
  siblings: { count: number } | undefined;
  parent: Place | undefined;
}

interface StringValue {
  field: number;
  place: Place;
  start: number;
  end: number;
}

/** In the order of their paths. */
export function writeMatches(
  { writer, repeatsText }: { writer: ParcelWriter; repeatsText: boolean },
  highlighter: Highlighter,
  { fields: { bytes }, legend }: Body,
  type: SchemaType,
  presenter: Presenter,
): void {
  const values: StringValue[] = [];
  collectStrings(new ParcelReader(bytes), legend, type, presenter.projection(type), '', undefined, values);
  // A type's fields are numbered in the order of their paths.
  if (values.some(({ field }, i) => i > 0 && field < values[i - 1].field)) values.sort((a, b) => a.field - b.field);
  const limit = presenter.spec.snippetCountPerProperty ?? MAX_PAGE_SIZE;
  highlighter.useBody(bytes);
  for (let i = 0; i < values.length; i++) {
    const { field, place, start, end } = values[i];
    if (i === 0 || field !== values[i - 1].field) highlighter.beginField(field, limit);
    if (!highlighter.readValue(start, end)) continue;
    const detail = writer.beginObject(DetailField.Matches);
    const object = writer.beginObject();
    writer.writeString(MatchesField.PropertyPath, pathOf(place));
    if (repeatsText) writer.writeBytes(MatchesField.FullText, bytes, start, end);
    highlighter.writeOffsets(writer, MatchesField.Offsets);
    const { bestMatch } = highlighter;
    if (bestMatch !== NOT_FOUND) writer.writeInt32(MatchesField.BestMatch, bestMatch);
    writer.endObject(object);
    writer.endObject(detail);
  }
}

/** With an index at each level that has several values. */
function pathOf({ name, index, siblings, parent }: Place): string {
  const step = siblings && siblings.count > 1 ? `${name}[${index}]` : name;
  return parent ? `${pathOf(parent)}.${step}` : step;
}

function collectStrings(
  fields: ParcelReader,
  legend: Legend,
  type: SchemaType,
  projection: Projection | undefined,
  path: string,
  parent: Place | undefined,
  values: StringValue[],
): void {
  let arrays: Map<string, { count: number }> | undefined;
  while (fields.next()) {
    if (fields.id < FIRST_SLOT) continue;
    const { name, kind, isArray } = slotIn(legend, fields.id);
    const inner = projection?.get(name);
    const field = kind === ValueKind.String && !inner ? type.fields.get(path + name) : undefined;
    if ((!field && kind !== ValueKind.Document) || (projection && !projection.has(name))) continue;
    const siblings = isArray ? (arrays?.get(name) ?? { count: 0 }) : undefined;
    if (siblings?.count === 0) arrays = (arrays ?? new Map()).set(name, siblings);
    const place = { name, index: siblings ? siblings.count++ : 0, siblings, parent };
    if (field) values.push({ field: field.id, place, start: fields.start, end: fields.start + fields.size });
    else collectStrings(fields.fields(), legend, type, inner, `${path}${name}.`, place, values);
  }
}
