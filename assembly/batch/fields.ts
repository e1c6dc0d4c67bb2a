// Reads an encoded document where it lies. wire/parcel/format.ts has the framing, and wire/documents.ts the fields.

const LONG_FORM: u32 = 0xffff;
export const FIRST_SLOT: u32 = 16;

const enum DocumentField {
  Id = 1,
  Type = 2,
  Namespace = 3,
  Score = 4,
  Ttl = 5,
  CreationTime = 6,
}

/** Returns where the next field starts, or more than `end` if this one does not fit. */
export function fieldEnd(field: usize, end: usize): usize {
  const value = inline.always(contentOf(field));
  const size = inline.always(sizeOf(field));
  return value > end || <usize>size > end - value ? end + 1 : value + ((size + 3) & ~3);
}

export function idOf(field: usize): u32 {
  return load<u16>(field);
}

export function contentOf(field: usize): usize {
  return field + (load<u16>(field, 2) === LONG_FORM ? 8 : 4);
}

export function sizeOf(field: usize): u32 {
  return load<u16>(field, 2) === LONG_FORM ? load<u32>(field, 4) : load<u16>(field, 2);
}

/** A document's metadata. */
@unmanaged
export class Head {
  id: usize;
  idLength: u32;
  /** In the batch's legend. */
  type: u32;
  namespace: usize;
  namespaceLength: u32;
  score: i32;
  ttl: f64;
  creationTime: f64;
}

const DEFAULT_NAMESPACE = memory.data<u8>([0x64, 0x65, 0x66, 0x61, 0x75, 0x6c, 0x74]);

/** Null if the document's fields are malformed. The result lasts until the next call. */
export function readHead(start: usize, end: usize, batchTime: f64): Head | null {
  const head = changetype<Head>(memory.data(offsetof<Head>(), 8));
  head.idLength = head.type = head.score = 0;
  head.namespace = DEFAULT_NAMESPACE;
  head.namespaceLength = 7;
  head.ttl = 0;
  head.creationTime = batchTime;
  for (let field = start, next = start; field < end; field = next) {
    next = inline.always(fieldEnd(field, end));
    if (next > end) return null;
    const id = idOf(field);
    if (id > <u32>DocumentField.CreationTime) continue;
    const value = inline.always(contentOf(field));
    const size = inline.always(sizeOf(field));
    if (id === DocumentField.Id) {
      head.id = value;
      head.idLength = size;
    } else if (id === DocumentField.Namespace) {
      head.namespace = value;
      head.namespaceLength = size;
    } else if (id > 0 && size !== (id < <u32>DocumentField.Ttl ? 4 : 8)) return null;
    else if (id === DocumentField.Type) head.type = load<u32>(value);
    else if (id === DocumentField.Score) head.score = load<i32>(value);
    else if (id === DocumentField.Ttl) head.ttl = load<f64>(value);
    else if (id === DocumentField.CreationTime) head.creationTime = load<f64>(value);
  }
  return head;
}
