// Results that the worker reads straight after the call that made them. They are no part of the indexer's, so stemming
// may use them in the middle of a document.
import { newFolder } from '../text/fold';
import { newTokens } from '../text/tokens';

export const textTokens = newTokens();
export const textFolder = newFolder();
