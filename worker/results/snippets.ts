import { FIRST_SLOT, type Legend, slotIn, ValueKind } from '../../wire/documents.js';
import { MAX_PAGE_SIZE } from '../../wire/limits.js';
import type { ValueMatchesParcel } from '../../wire/page.js';
import type { Decoded } from '../../wire/parcel/codec.js';
import type { ParcelReader } from '../../wire/parcel/reader.js';
import type { SearchSpec } from '../../wire/specs.js';
import type { Projection } from '../documents/copy.js';
import type { Body } from '../index/catalog.js';
import type { Field, SchemaType } from '../schema/schema.js';
import type { Match, Matcher } from '../search/matcher.js';
import { type Analyzer, type Token, TokenKind } from '../text/analyzer.js';

interface StringValue {
  field: Field;
  /** With an index at each level that has several values. */
  propertyPath: string;
  text: string;
}

export function findSnippets(
  body: Body,
  type: SchemaType,
  projection: Projection | undefined,
  matcher: Matcher,
  analyzer: Analyzer,
  { snippetCountPerProperty = MAX_PAGE_SIZE, maxSnippetSize = 0 }: SearchSpec,
): Decoded<typeof ValueMatchesParcel>[] {
  const values: StringValue[] = [];
  collectStrings(body.fields, body.legend, type, projection, '', '', values);
  values.sort((a, b) => (a.field.path < b.field.path ? -1 : a.field.path > b.field.path ? 1 : 0));
  const counts = new Map<Field, number>();
  return values.flatMap(({ field, propertyPath, text }) => {
    const room = snippetCountPerProperty - (counts.get(field) ?? 0);
    if (room === 0 || !matcher.canMatch(field)) return [];
    const tokens = analyzer.tokens(text, field.tokenizer);
    const matches = matcher.matches(text, tokens, field, room);
    if (matches.length === 0) return [];
    counts.set(field, snippetCountPerProperty - room + matches.length);
    const windows = maxSnippetSize > 0 ? new Windows(text, tokens, maxSnippetSize) : undefined;
    const offsets = matches.flatMap((match) => [
      match.start,
      match.end,
      match.submatchEnd,
      ...(windows?.around(match) ?? [0, 0]),
    ]);
    return [{ propertyPath, fullText: text, offsets: Float64Array.from(offsets) }];
  });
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
  const byName = new Map<string, (string | ParcelReader)[]>();
  while (fields.next()) {
    if (fields.id < FIRST_SLOT) continue;
    const { name, kind } = slotIn(legend, fields.id);
    const isField = kind === ValueKind.String && type.fields.has(path + name) && !projection?.get(name);
    if ((!isField && kind !== ValueKind.Document) || (projection && !projection.has(name))) continue;
    const known = byName.get(name) ?? [];
    known.push(isField ? fields.readString() : fields.fields());
    byName.set(name, known);
  }
  for (const [name, items] of byName) {
    for (const [index, item] of items.entries()) {
      const propertyPath = `${indexedPath}${name}${items.length > 1 ? `[${index}]` : ''}`;
      if (typeof item === 'string')
        values.push({ field: type.fields.get(path + name) as Field, propertyPath, text: item });
      else collectStrings(item, legend, type, projection?.get(name), `${path}${name}.`, `${propertyPath}.`, values);
    }
  }
}

/** Cuts snippets of whole words. It counts in code points, and answers in UTF-16 units. */
class Windows {
  private readonly characters: string[];
  /** The UTF-16 offset of each code point, and of the end. */
  private readonly offsets: number[] = [0];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly size: number;

  constructor(text: string, tokens: Token[], size: number) {
    this.size = size;
    this.characters = [...text];
    for (const character of this.characters)
      this.offsets.push(this.offsets[this.offsets.length - 1] + character.length);
    for (const { kind, start, end } of tokens) {
      if (kind === TokenKind.Part || kind === TokenKind.Pair) continue;
      this.starts.push(firstAtLeast(this.offsets, start));
      this.ends.push(firstAtLeast(this.offsets, end));
    }
    this.starts.sort((a, b) => a - b);
    this.ends.sort((a, b) => a - b);
  }

  around(match: Match): [start: number, end: number] {
    const { size, starts, ends } = this;
    const from = firstAtLeast(this.offsets, match.start);
    const to = firstAtLeast(this.offsets, match.end);
    if (to - from > size) return [0, 0];
    const startFrom = (least: number): number => Math.min(from, starts[firstAtLeast(starts, least)] ?? from);
    const bound = Math.max(to, startFrom(from + ((to - from) >> 1) - (size >> 1)) + size);
    let end = Math.max(to, ends[firstAtLeast(ends, bound + 1) - 1] ?? to);
    const nextWord = starts[firstAtLeast(starts, end)] ?? this.characters.length;
    while (end < Math.min(bound, nextWord) && !/\s/.test(this.characters[end])) end++;
    return [this.offsets[startFrom(end - size)], this.offsets[end]];
  }
}

function firstAtLeast(sorted: number[], value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
