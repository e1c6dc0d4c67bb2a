// Every limit that a user can meet. docs/limits.md lists them.

export const MAX_DOCUMENT_BYTES = 16 * 2 ** 20 - 1;
export const MAX_DOCUMENT_DEPTH = 100;
export const MAX_SCORE = 2 ** 31 - 1;
export const MAX_INDEXED_PROPERTIES = 64;
export const MAX_SCHEMA_TYPES = 1000;
export const MAX_SCHEMA_PROPERTIES = 10_000;
/** Of a package or database name, which becomes a folder name at up to three characters a byte. */
export const MAX_NAME_BYTES = 80;

export const MAX_QUERY_LENGTH = 100_000;
export const MAX_QUERY_TOKENS = 2048;
export const MAX_QUERY_TERMS = 4096;
export const MAX_QUERY_DEPTH = 256;
/** `searchText` ignores what lies beyond either of these. */
export const MAX_TEXT_LENGTH = 4096;
export const MAX_TEXT_WORDS = 256;
/** Also of the three snippet settings. */
export const MAX_PAGE_SIZE = 10_000;
export const MAX_SORT_KEYS = 16;
export const MAX_INFORMATIONAL_EXPRESSIONS = 64;
