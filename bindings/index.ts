// The entry `fondant-search`.
export { qualifiedId } from '../wire/documents.js';
export { AppSearchError, type ResultCode } from '../wire/errors.js';
export type { AppSearchSchema, PropertyConfig, Visibility } from '../wire/messages/schema.js';
export type {
  EmbeddingVector,
  JoinSpec,
  PathsByType,
  RankingStrategy,
  SearchSpec,
  SearchSuggestionSpec,
  TextSearchSpec,
} from '../wire/specs.js';
export { defineDocument } from './documents/document-class.js';
export type { DocumentInit, NestedInit, Value } from './documents/generic-document.js';
export { type DocumentClass, GenericDocument } from './documents/generic-document.js';
export type { ClassProperty, Fields, InitFields } from './documents/inference.js';
export { type HighlightOptions, highlight, highlightHtml, type Segment } from './highlight.js';
export { type GlobalSessionOptions, openGlobalSession, openSession, type SessionOptions } from './open.js';
export type { BatchResult } from './session/batch-result.js';
export type * from './session/types.js';
