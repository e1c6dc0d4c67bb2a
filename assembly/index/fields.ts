// A field is one indexed string property of one type. The worker describes them from the schema; only their
// statistics are saved.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import { FieldClass } from '../postings/format';
import { Tokenizer } from '../text/tokens';

export const fieldTokenizers = create<Vec<u8>>();
export const fieldClasses = create<Vec<u8>>();
/** Zero where words are not stemmed. */
export const fieldLanguages = create<Vec<u8>>();

/** Over live documents. */
export const fieldExtentCounts = create<Vec<f64>>();
export const fieldPositionCounts = create<Vec<f64>>();

export function defineField(field: u32, tokenizer: Tokenizer, allowsPrefixes: bool, language: u32): void {
  fieldTokenizers.padTo(field + 1);
  fieldClasses.padTo(field + 1);
  fieldLanguages.padTo(field + 1);
  fieldExtentCounts.padTo(field + 1);
  fieldPositionCounts.padTo(field + 1);
  const prefixClass = tokenizer === Tokenizer.Verbatim ? FieldClass.VerbatimPrefix : FieldClass.Prefix;
  fieldTokenizers[field] = <u8>tokenizer;
  fieldClasses[field] = <u8>(allowsPrefixes ? prefixClass : FieldClass.ExactOnly);
  fieldLanguages[field] = <u8>language;
}

export const UNUSED_STYLE: u32 = 0xff;

/** Fields of one style give a word the same terms and class. It fits a byte and is never zero. */
export function styleOf(field: u32): u32 {
  assert(fieldLanguages[field] < 63, 'there are too many languages');
  return ((<u32>fieldLanguages[field]) << 2) | min<u32>(fieldClasses[field], 3);
}
