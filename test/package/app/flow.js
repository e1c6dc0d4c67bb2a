// What every way of loading the package must be able to do.

export const SCHEMA = {
  schemaType: 'Recipe',
  properties: { title: { type: 'string', indexing: 'prefixes', language: 'en' } },
};

export const recipe = (id, title) => ({ schemaType: 'Recipe', id, properties: { title } });

export async function find(session, text) {
  return (await session.searchText(text).getNextPage()).map(({ document }) => document.id);
}

export const EXPECTED = { stored: ['brulee'], restored: ['bread'], error: 'INVALID_ARGUMENT' };

export async function flow({ AppSearchError, openSession }, options) {
  const database = 'recipes';
  const writing = await openSession({ database, ...options });
  await writing.setSchema({ schemas: [SCHEMA] });
  await writing.put([recipe('brulee', 'Crème brûlée'), recipe('bread', 'Baking breads')]);
  await writing.close();

  const reading = await openSession({ database, ...options });
  const stored = await find(reading, 'creme bru');
  const error = await reading
    .search('(')
    .getNextPage()
    .catch((thrown) => thrown instanceof AppSearchError && thrown.code);
  const snapshot = await reading.exportSnapshot();
  await reading.close();

  const restored = await openSession({ database, snapshot, thread: 'inline', worker: options.worker });
  const found = await find(restored, 'baked bread');
  await restored.close();
  return { stored, restored: found, error };
}
