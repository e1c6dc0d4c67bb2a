// The exports that keep documents, the saved image and the memory.
export { docCount, isLive, sequenceOf, setUsage, usageOf } from '../index/documents';
export { loadImage, saveImage } from '../index/image';
export { findDocument, findSequence } from '../index/lookup';
export { expireDocuments, removeDocument } from '../index/removal';
export { checksum, checksumOfFormat1 } from '../memory/checksum';
export { expectGrowth, hasRoom, isCrowded, setMemoryBudget } from '../memory/heap';
export {
  describeDocument,
  internNamespace,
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
