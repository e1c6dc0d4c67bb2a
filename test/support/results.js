/** Every result of a search, from all of its pages. */
export async function all(results) {
  const found = [];
  for await (const result of results) found.push(result);
  return found;
}

export const idsOf = (results) => results.map(({ document }) => document.id);

export const allIdsOf = async (search) => idsOf(await all(search));
export const sortedIdsOf = async (search) => (await allIdsOf(search)).sort();
