// The enums, constants and layouts that the worker needs. scripts/core-abi.js writes them out for TypeScript.
export { HIT_BYTES, Hit } from '../collect/collector';
export { Match } from '../collect/snippets';
export { ColumnKind } from '../columns/values';
export { USAGE_VALUES, UsageValue } from '../index/documents';
export { STEM_MARK } from '../index/stems';
export { NOT_FOUND } from '../memory/interner';
export { Metric, NodeKind } from '../plan/plan';
export { Op } from '../plan/program';
export { END } from '../postings/format';
export { MAX_TERM_BYTES, Token, Tokenizer, TokenKind } from '../text/tokens';
export { BodyLocation, DocumentInfo } from './documents';
