import { AppSearchError, openSession, type ResultCode } from 'fondant-search';
import { ParcelWriter } from 'fondant-search/parcel';

export const writer = new ParcelWriter();

export async function search(): Promise<string[] | ResultCode> {
  try {
    const session = await openSession({ database: 'notes', worker: '/fondant-worker.js' });
    // @ts-expect-error: a query is a string.
    session.search(7);
    return (await session.searchText('hello').getNextPage()).map(({ document }) => document.id);
  } catch (error) {
    return error instanceof AppSearchError ? error.code : [];
  }
}
