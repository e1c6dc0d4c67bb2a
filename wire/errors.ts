import { recognizeAcrossCopies } from './copies.js';

/** In wire order: a code travels as its index, so new ones go at the end. */
export const RESULT_CODES = [
  'UNKNOWN_ERROR',
  'INTERNAL_ERROR',
  'INVALID_ARGUMENT',
  'IO_ERROR',
  'OUT_OF_SPACE',
  'NOT_FOUND',
  'INVALID_SCHEMA',
  'SECURITY_ERROR',
  'DENIED',
  'RATE_LIMITED',
  'ABORTED',
  'UNAVAILABLE',
] as const;

/** The kind of a failure, named as in AppSearch's `AppSearchResult`. */
export type ResultCode = (typeof RESULT_CODES)[number];

/** Every failure is one of these, on every transport. */
export class AppSearchError extends Error {
  /** The kind of failure; the message names its cause. */
  readonly code: ResultCode;

  constructor(code: ResultCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'AppSearchError';
    this.code = code;
  }
}

recognizeAcrossCopies(AppSearchError, 'AppSearchError');

export function invalidArgument(message: string): AppSearchError {
  return new AppSearchError('INVALID_ARGUMENT', message);
}

/** Under Jest, Node's own errors are of another realm, and no instances of `Error`. */
export function messageOf(error: unknown): string {
  const message = (error as Error | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}

export function toAppSearchError(error: unknown, code: ResultCode = 'INTERNAL_ERROR'): AppSearchError {
  return error instanceof AppSearchError ? error : new AppSearchError(code, messageOf(error), { cause: error });
}

/** A user's text, made short and safe for a message. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
  return quoted.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

/** Any value, as a message would name it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return tag === 'Object' ? 'an object' : `a ${tag}`;
}
