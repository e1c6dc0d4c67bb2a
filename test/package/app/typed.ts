import { AppSearchError, openSession, type ResultCode } from 'fondant-search';
import { useCoreModule } from 'fondant-search/inline';
import { ParcelWriter } from 'fondant-search/parcel';

export const writer = new ParcelWriter();
export const provide: (module: object) => void = useCoreModule;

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
