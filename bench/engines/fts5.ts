import Database from 'better-sqlite3';
import type { Corpus } from '../corpora/texts.js';
import type { BuildOptions, Built, Updatable } from './types.js';

export interface BuiltFts5 extends Built<'question'>, Updatable {
  database: Database.Database;
}

export const STEMS = "tokenize='porter unicode61'";
export const PREFIX_INDEX = "prefix='1 2 3'";

/** A row's id is its document's position, which spares SQLite a column and a look-up. */
export function createTable(
  database: Database.Database,
  table: string,
  { fields, documents }: Corpus,
  settings: string[] = [],
): (expression: string) => string[] {
  database.exec(`CREATE VIRTUAL TABLE ${table} USING fts5(${[...fields, ...settings]})`);
  const insert = database.prepare(`INSERT INTO ${table} (rowid, ${fields}) VALUES (?, ${fields.map(() => '?')})`);
  database.transaction(() => {
    for (const [at, document] of documents.entries()) insert.run(at, ...fields.map((field) => document[field]));
  })();
  const match = matcher(database, table);
  return (expression) => match(expression).map((at) => documents[at].id);
}

/** A function from a MATCH expression to the ten best row ids. */
export function matcher(database: Database.Database, table: string): (expression: string) => number[] {
  const select = database
    .prepare<[string], number>(`SELECT rowid FROM ${table} WHERE ${table} MATCH ? ORDER BY bm25(${table}) LIMIT 10`)
    .pluck();
  return (expression) => select.all(expression);
}

export function build(corpus: Corpus, { path = ':memory:' }: BuildOptions): BuiltFts5 {
  const database = new Database(path);
  const match = createTable(database, 'texts', corpus, corpus.language ? [STEMS] : []);
  let matchPrefix = match;
  const { fields, documents } = corpus;
  const update = database.prepare(`UPDATE texts SET ${fields.map((field) => `${field} = ?`)} WHERE rowid = ?`);
  const pragma = (name: string) => Number(database.pragma(name, { simple: true }));
  return {
    database,
    searches: {
      word: ([word]) => match(word),
      and: (words) => match(words.join(' AND ')),
      or: (words) => match(words.join(' OR ')),
      prefix: ([start]) => matchPrefix(`${start}*`),
      phrase: (words) => match(`"${words.join(' ')}"`),
      question: (text) => match((text.match(/[\p{L}\p{N}]+/gu) ?? ['']).map((word) => `"${word}"`).join(' OR ')),
    },
    replace: database.transaction((positions: number[]) => {
      for (const at of positions) update.run(...fields.map((field) => documents[at][field]), at);
    }),
    indexPrefixes() {
      matchPrefix = createTable(database, 'prefixed', corpus, [PREFIX_INDEX]);
    },
    nativeBytes: () => pragma('page_count') * pragma('page_size'),
  };
}
