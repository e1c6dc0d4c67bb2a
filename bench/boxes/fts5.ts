import Database from 'better-sqlite3';
import { PAGE_SIZE } from '../corpora/queries.js';
import type { Corpus } from '../corpora/texts.js';
import { createTable, PREFIX_INDEX, STEMS } from '../engines/fts5.js';
import { type Hit, type SearchBox, TITLE_WEIGHT } from './types.js';

type Found = [at: number, title: string, body: string, markedTitle: string, snippet: string, score: number];

/** About as long as Fondant's 120 characters. */
const SNIPPET_TOKENS = 20;

export function build(corpus: Corpus): SearchBox {
  const database = new Database(':memory:');
  createTable(database, 'texts', corpus, [STEMS, PREFIX_INDEX]);
  return boxOf(database, corpus.fields);
}

export function restore(saved: Uint8Array, fields: string[]): SearchBox {
  return boxOf(new Database(Buffer.from(saved.buffer, saved.byteOffset, saved.length)), fields);
}

function boxOf(database: Database.Database, fields: string[]): SearchBox {
  // Ranking in a subquery makes snippets for the ten best alone, which on long texts halves the time. The `+` keeps
  // SQLite from starting the outer match anew for each of them.
  const select = database
    .prepare<{ match: string }, Found>(`
      WITH best AS MATERIALIZED (
        SELECT rowid, bm25(texts, ${TITLE_WEIGHT}, 1) AS score FROM texts WHERE texts MATCH @match
        ORDER BY score LIMIT ${PAGE_SIZE})
      SELECT rowid, ${fields}, highlight(texts, 0, '<mark>', '</mark>'),
        snippet(texts, 1, '<mark>', '</mark>', '', ${SNIPPET_TOKENS}),
        (SELECT score FROM best WHERE best.rowid = texts.rowid) AS score
      FROM texts WHERE texts MATCH @match AND +rowid IN (SELECT rowid FROM best) ORDER BY score`)
    .raw();
  const count = database.prepare<[string], number>('SELECT count(*) FROM texts WHERE texts MATCH ?').pluck();
  const hitOf = ([id, title, body, markedTitle, snippet]: Found): Hit => ({
    id,
    length: title.length + body.length,
    marked: [markedTitle, snippet],
  });
  return {
    search(typed) {
      const match = `"${typed.replaceAll(' ', '" "')}"*`;
      return { hits: select.all({ match }).map(hitOf), total: count.get(match) ?? 0 };
    },
    save: () => database.serialize(),
  };
}
