// Hands a result's strings to the core's highlighter, and names the values in which it finds matches.
import { FIRST_SLOT, type Legend, slotIn, ValueKind } from '../../wire/documents.js';
import { MAX_PAGE_SIZE } from '../../wire/limits.js';
import type { EncodedMatchesParcel } from '../../wire/page.js';
import type { Decoded } from '../../wire/parcel/codec.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import type { SearchSpec } from '../../wire/specs.js';
import type { Highlighter } from '../core/highlighter.js';
import type { Projection } from '../documents/copy.js';
import type { Body } from '../index/catalog.js';
import type { Field, SchemaType } from '../schema/schema.js';

interface StringValue {
  field: Field;
  /** With an index at each level that has several values. */
  propertyPath: string;
  fullText: Uint8Array;
}

/** In the order of their paths. */
export function findSnippets(
  highlighter: Highlighter,
  doc: number,
  body: Body,
  type: SchemaType,
  projection: Projection | undefined,
  { snippetCountPerProperty = MAX_PAGE_SIZE }: SearchSpec,
): Decoded<typeof EncodedMatchesParcel>[] {
  if (!highlighter.beginDocument(doc)) return [];
  const values: StringValue[] = [];
  collectStrings(body.fields, body.legend, type, projection, '', '', values);
  // A type's fields are numbered in the order of their paths.
  values.sort((a, b) => a.field.id - b.field.id);
  const found: Decoded<typeof EncodedMatchesParcel>[] = [];
  for (const [i, { field, propertyPath, fullText }] of values.entries()) {
    if (field !== values[i - 1]?.field) highlighter.beginField(field.id, snippetCountPerProperty);
    if (!highlighter.wantsValue) continue;
    const offsets = highlighter.readValue(fullText);
    if (offsets.length > 0) found.push({ propertyPath, fullText, offsets, bestMatch: highlighter.bestMatch });
  }
  return found;
}

function collectStrings(
  fields: ParcelReader,
  legend: Legend,
  type: SchemaType,
  projection: Projection | undefined,
  path: string,
  indexedPath: string,
  values: StringValue[],
): void {
  const byName = new Map<string, (Uint8Array | ParcelReader)[]>();
  while (fields.next()) {
    if (fields.id < FIRST_SLOT) continue;
    const { name, kind } = slotIn(legend, fields.id);
    const isField = kind === ValueKind.String && type.fields.has(path + name) && !projection?.get(name);
    if ((!isField && kind !== ValueKind.Document) || (projection && !projection.has(name))) continue;
    const known = byName.get(name) ?? [];
    known.push(isField ? fields.readBytes() : fields.fields());
    byName.set(name, known);
  }
  for (const [name, items] of byName) {
    for (const [index, item] of items.entries()) {
      const propertyPath = `${indexedPath}${name}${items.length > 1 ? `[${index}]` : ''}`;
      if (item instanceof ParcelReader) {
        collectStrings(item, legend, type, projection?.get(name), `${path}${name}.`, `${propertyPath}.`, values);
      } else values.push({ field: type.fields.get(path + name) as Field, propertyPath, fullText: item });
    }
  }
}
