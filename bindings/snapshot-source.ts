import { AppSearchError, describe, invalidArgument, messageOf } from '../wire/errors.js';
import { isBytes } from '../wire/parcel/format.js';
import { download } from './transports/runtime.js';

export async function readSnapshot(snapshot: Uint8Array | URL | Response): Promise<Uint8Array> {
  if (isBytes(snapshot)) return snapshot;
  if (!(snapshot instanceof URL || snapshot instanceof Response)) {
    throw invalidArgument(`snapshot must be a Uint8Array, a URL or a Response, not ${describe(snapshot)}`);
  }
  try {
    const source = snapshot instanceof URL ? await download(snapshot) : snapshot;
    if (isBytes(source)) return source;
    if (!source.ok) throw new Error(`${source.url} answered with status ${source.status}`);
    return new Uint8Array(await source.arrayBuffer());
  } catch (cause) {
    throw new AppSearchError('IO_ERROR', `Cannot read the snapshot: ${messageOf(cause)}`, { cause });
  }
}
