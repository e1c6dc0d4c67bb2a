// The enums, constants and layouts that the worker needs. scripts/core-abi.js writes them out for TypeScript.
export { ValueCheck } from '../batch/check';
export { HIT_BYTES, Hit } from '../collect/collector';
export { ColumnKind } from '../columns/values';
export { DERIVED_MARK, DERIVED_PREFIX_BYTES, SPELLING, WORD_PART } from '../index/derived';
export { USAGE_VALUES, UsageValue } from '../index/documents';
export { LEAST_CUT_NUMBER_BYTES } from '../match/split';
export { NOT_FOUND } from '../memory/interner';
export { Grade, Metric, NodeKind, PatternKind, Role, TermsKind } from '../plan/plan';
export { Op } from '../plan/program';
export { END } from '../postings/format';
export { LONGEST_STEMMED_WORD } from '../text/english';
export { MAX_TERM_BYTES, Token, Tokenizer, TokenKind } from '../text/tokens';
export { BodyLocation, DocumentInfo } from './documents';
