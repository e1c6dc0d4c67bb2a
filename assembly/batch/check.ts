// Passes the documents that plainly fit the schema. Any other goes to worker/documents/check.ts, which knows nested
// documents and embeddings too, and words the errors.
import { inputAt } from '../index/indexer';
import { create } from '../memory/heap';
import { NOT_FOUND } from '../memory/interner';
import { Vec } from '../memory/vec';
import { contentOf, FIRST_SLOT, fieldEnd, idOf, readHead, sizeOf } from './fields';
import { requiredCounts, rules, schemaTypes } from './legend';

/** What the value in a slot must be. */
export const enum ValueCheck {
  /** Only the worker can tell. */
  Unknown,
  Anything,
  FourBytes,
  EightBytes,
  /** A float that a long can hold. */
  Whole,
  /** It stands for an array with no values. */
  NoValue,
}

// A rule is a `ValueCheck`, these two flags, and the index of the property.
const CHECK_MASK: i32 = 7;
const IS_REQUIRED: i32 = 8;
const IS_REPEATED: i32 = 16;
const PROPERTY_SHIFT: i32 = 5;
const TWO_TO_THE_63: f64 = 2 ** 63;

/** For each property, the last visit that gave it a value. */
const lastVisits = create<Vec<u64>>();
let visit: u64 = 0;

export function addRule(
  type: u32,
  slot: u32,
  check: ValueCheck,
  property: u32,
  isRequired: bool,
  isRepeated: bool,
): void {
  lastVisits.padTo(property + 1);
  const flags = (isRequired ? IS_REQUIRED : 0) | (isRepeated ? IS_REPEATED : 0);
  rules.add(type, slot, check | flags | (property << PROPERTY_SHIFT));
}

/** Of a document in the input buffer. */
export function plainlyFits(offset: u32, byteLength: u32, batchTime: f64): bool {
  const start = inputAt(offset);
  const end = start + byteLength;
  const head = readHead(start, end, batchTime);
  if (!head || head.idLength === 0 || head.type >= schemaTypes.length) return false;
  if (schemaTypes[head.type] === NOT_FOUND || head.score < 0) return false;
  if (!(head.ttl >= 0 && head.creationTime >= 0 && isFinite(head.ttl + head.creationTime))) return false;
  let missing = requiredCounts[head.type];
  visit++;
  for (let field = start; field < end; field = inline.always(fieldEnd(field, end))) {
    if (idOf(field) < FIRST_SLOT) continue;
    const rule = rules.find(head.type, idOf(field) - FIRST_SLOT);
    if ((rule & CHECK_MASK) === ValueCheck.NoValue) continue;
    if (!inline.always(passes(field, rule & CHECK_MASK))) return false;
    if (lastVisits[rule >> PROPERTY_SHIFT] !== visit) missing -= <u32>((rule & IS_REQUIRED) !== 0);
    else if (!(rule & IS_REPEATED)) return false;
    lastVisits[rule >> PROPERTY_SHIFT] = visit;
  }
  return missing === 0;
}

function passes(field: usize, check: ValueCheck): bool {
  if (check <= ValueCheck.Anything) return check === ValueCheck.Anything;
  if (sizeOf(field) !== (check === ValueCheck.FourBytes ? 4 : 8)) return false;
  const value = load<f64>(contentOf(field));
  return check !== ValueCheck.Whole || (value === trunc(value) && value >= -TWO_TO_THE_63 && value < TWO_TO_THE_63);
}
