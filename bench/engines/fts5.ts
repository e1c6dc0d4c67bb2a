import Database from 'better-sqlite3';

/** A row's id is its document's position, which spares SQLite a column and a look-up. */
export function createTable(database, table, { fields, documents }, settings = []) {
  database.exec(`CREATE VIRTUAL TABLE ${table} USING fts5(${[...fields, ...settings]})`);
  const insert = database.prepare(`INSERT INTO ${table} (rowid, ${fields}) VALUES (?, ${fields.map(() => '?')})`);
  database.transaction(() => {
    for (const [at, document] of documents.entries()) insert.run(at, ...fields.map((field) => document[field]));
  })();
  const match = matcher(database, table);
  return (expression) => match(expression).map((at) => documents[at].id);
}

/** A function from a MATCH expression to the ten best row ids. */
export function matcher(database, table) {
  const select = database.prepare(`SELECT rowid FROM ${table} WHERE ${table} MATCH ? ORDER BY rank LIMIT 10`).pluck();
  return (expression) => select.all(expression);
}

export function build(corpus, { path = ':memory:' }) {
  const database = new Database(path);
  const match = createTable(database, 'texts', corpus, corpus.language ? ["tokenize='porter unicode61'"] : []);
  let matchPrefix = match;
  const { fields, documents } = corpus;
  const update = database.prepare(`UPDATE texts SET ${fields.map((field) => `${field} = ?`)} WHERE rowid = ?`);
  const pragma = (name) => database.pragma(name, { simple: true });
  return {
    database,
    searches: {
      word: ([word]) => match(word),
      and: (words) => match(words.join(' AND ')),
      or: (words) => match(words.join(' OR ')),
      prefix: ([start]) => matchPrefix(`${start}*`),
      phrase: (words) => match(`"${words.join(' ')}"`),
      keystroke: (words) => matchPrefix(`${words.join(' ')}*`),
      question: (text) => match((text.match(/[\p{L}\p{N}]+/gu) ?? ['']).map((word) => `"${word}"`).join(' OR ')),
    },
    replace: database.transaction((positions) => {
      for (const at of positions) update.run(...fields.map((field) => documents[at][field]), at);
    }),
    indexPrefixes() {
      matchPrefix = createTable(database, 'prefixed', corpus, ["prefix='1 2 3'"]);
    },
    nativeBytes: () => pragma('page_count') * pragma('page_size'),
  };
}
