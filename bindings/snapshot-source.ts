import { AppSearchError, describe, invalidArgument, messageOf } from '../wire/errors.js';
import { isBytes } from '../wire/parcel/format.js';
import { download } from './transports/runtime.js';

// By shape, since jsdom has no Response, and a URL other than Node's.
const isUrl = (value: unknown): value is URL => typeof (value as URL | null)?.searchParams === 'object';
const isResponse = (value: unknown): value is Response =>
  typeof (value as Response | null)?.arrayBuffer === 'function' && 'ok' in (value as object);

export async function readSnapshot(snapshot: Uint8Array | URL | Response): Promise<Uint8Array> {
  if (isBytes(snapshot)) return snapshot;
  if (!isUrl(snapshot) && !isResponse(snapshot)) {
    throw invalidArgument(`snapshot must be a Uint8Array, a URL or a Response, not ${describe(snapshot)}`);
  }
  try {
    const source = isUrl(snapshot) ? await download(snapshot) : snapshot;
    if (isBytes(source)) return source;
    if (!source.ok) throw new Error(`${source.url} answered with status ${source.status}`);
    return new Uint8Array(await source.arrayBuffer());
  } catch (cause) {
    throw new AppSearchError('IO_ERROR', `Cannot read the snapshot: ${messageOf(cause)}`, { cause });
  }
}
