// Walks an encoded document, and gives its metadata and its indexed strings to the indexer.
import { namespaceDocCounts, namespaceNames, namespaces } from '../index/documents';
import { addText, beginDocument, endDocument, inputAt } from '../index/indexer';
import { bytesEqual } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { contentOf, FIRST_SLOT, fieldEnd, idOf, readHead, sizeOf } from './fields';
import { schemaTypes, textRoutes } from './legend';

/** Of a document in the input buffer. Returns false if it is malformed, and the index is then half-updated. */
export function indexDocument(offset: u32, byteLength: u32, batchTime: f64, sequence: f64): bool {
  const start = inputAt(offset);
  const head = readHead(start, start + byteLength, batchTime);
  if (!head || head.type >= schemaTypes.length || schemaTypes[head.type] === NOT_FOUND) return false;
  const namespace = namespaceOf(head.namespace, head.namespaceLength);
  beginDocument(schemaTypes[head.type], namespace, head.id, head.idLength, offset, byteLength);
  if (!addTexts(head.type, start, start + byteLength)) return false;
  endDocument(sequence, head.score, head.creationTime, head.ttl);
  return true;
}

/** It is mostly that of the document before. */
function namespaceOf(name: usize, length: u32): u32 {
  const names = namespaceNames.strings;
  if (namespaces.length > 0) {
    const last = namespaces[namespaces.length - 1];
    if (names.lengthOf(last) === length && bytesEqual(names.addressOf(last), name, length)) return last;
  }
  const namespace = namespaceNames.intern(name, length);
  namespaceDocCounts.padTo(namespace + 1);
  return namespace;
}

function addTexts(place: u32, start: usize, end: usize): bool {
  for (let field = start, next = start; field < end; field = next) {
    next = inline.always(fieldEnd(field, end));
    if (next > end) return false;
    if (idOf(field) < FIRST_SLOT) continue;
    const route = textRoutes.find(place, idOf(field) - FIRST_SLOT);
    const value = inline.always(contentOf(field));
    const size = inline.always(sizeOf(field));
    if (route > 0) addText(route - 1, value, size);
    else if (route < 0 && !addTexts(-route, value, value + size)) return false;
  }
  return true;
}
