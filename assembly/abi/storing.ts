// The exports that keep documents, the saved image and the memory.
export {
  compressBatch,
  expandBlock,
  expandBody,
  hasRoomToCompress,
  placeBodies,
  reserveBlock,
} from '../compression/blocks';
export { docCount, isLive, sequenceOf, setUsage, usageOf } from '../index/documents';
export { beginTransfer } from '../index/image';
export { findDocument, findSequence, prepareKeys } from '../index/lookup';
export { expireDocuments, removeDocument } from '../index/removal';
export { continueTransfer, endTransfer } from '../index/transfer';
export { checksum, checksumOfFormat1 } from '../memory/checksum';
export { hasRoom, heapBytes, isCrowded, setMemoryBudget } from '../memory/heap';
export {
  describeDocument,
  internLegend,
  legendAddress,
  legendBytes,
  liveBitsAddress,
  liveBytes,
  liveCount,
  liveCountOfNamespace,
  liveCountOfType,
  locateBody,
  typeOf,
  usagesAddress,
  usagesLength,
} from './documents';
