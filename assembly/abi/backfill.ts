// Fills new columns from the journal, which the worker passes in one window after another.
import { Backfill } from '../columns/backfill';
import { expandBodyAt } from '../compression/blocks';
import { docCount, isLive } from '../index/documents';
import { checksum } from '../memory/checksum';
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import { locateBody } from './documents';

export { addBackfillTarget, newBackfill } from '../columns/backfill';

/** The window, and after it the body that was expanded last. */
const buffer = create<Vec<u8>>();
/** For a last symbol or field header that passes the end of a body. */
const SLACK_BYTES: u32 = 64;

/** Where the worker puts the window. */
export function reserveWindow(byteLength: u32): usize {
  const address = buffer.reserve(byteLength);
  buffer.length = byteLength;
  return address;
}

/** Takes the documents from `doc` on. Returns the first wanted one that is damaged or goes past the window, or the count. */
export function backfillFromWindow(backfill: Backfill, doc: u32, journalOffset: f64): u32 {
  for (; doc < docCount(); doc++) {
    if (!isLive(doc) || !backfill.wants(doc)) continue;
    const location = locateBody(doc);
    const start = location.offset - journalOffset;
    if (start < 0 || start + location.storedLength > <f64>buffer.length) break;
    const length = <u32>location.byteLength;
    const room = buffer.reserve(2 * length + SLACK_BYTES);
    const stored = buffer.addressOf(<u32>start);
    const body = location.tableEnd ? expandBodyAt(<u32>location.tableEnd, stored, room, length) : stored;
    if (checksum(body, length, 0) !== <u32>location.checksum) break;
    backfill.take(doc, <u32>location.legend, body, length);
  }
  buffer.free();
  return doc;
}
