// The exports of the core. worker/core/exports.ts gives them their TypeScript types.
export * from './access';
export { addLong, addNumber, addString, doubleOfKey, newColumn } from './columns/values';
export { addVector, newVectorColumn } from './columns/vectors';
export {
  docCount,
  isLive,
  liveBitsAddress,
  sequenceOf,
  setUsage,
  usageOf,
  usagesAddress,
  usagesLength,
} from './index/documents';
export { defineField } from './index/fields';
export { loadImage, saveImage } from './index/image';
export { addText, beginBatch, beginDocument, endDocument, finishWriting, reserveInput, seal } from './index/indexer';
export {
  describeDocument,
  findDocument,
  findSequence,
  internNamespace,
  liveBytes,
  liveCount,
  liveCountOfNamespace,
  liveCountOfType,
  locateBody,
  typeOf,
} from './index/lookup';
export { abandonMerge, beginMerge, continueMerge, segmentBytes, segmentCount } from './index/merge';
export { expireDocuments, removeDocument } from './index/removal';
export { hasRoomToAdd } from './index/room';
export { checksum, checksumOfFormat1 } from './memory/checksum';
export { expectGrowth, hasRoom, isCrowded, setMemoryBudget } from './memory/heap';
export { addOp, newProgram } from './ranking/program';
export { evaluateForHits, hitCount, hitsOf, rank } from './ranking/rank';
export { addSortKey, newSortKeys, reserveStringRanks } from './ranking/sort-keys';
export { newBits } from './search/bits';
export { isIndexed } from './search/expand';
export {
  addDocument,
  addNamespace,
  addPresent,
  addTypes,
  countDocuments,
  filterByMetadata,
  filterBySet,
  nextLiveDocument,
} from './search/filters';
export { addChildren, beginJoin, childAt, firstChildPlace, joinKeysOf } from './search/join';
export {
  addChild,
  addPattern,
  addTerm,
  beginQuery,
  hideAllBut,
  newClause,
  newNode,
  scoreRangeNode,
  setFieldWeights,
  setGivenScores,
  setNode,
  wordNode,
} from './search/plan';
export { addLongRange, orDoubleRange, orLongRange, rangeNode } from './search/ranges';
export { selectAll } from './search/select';
export { newSimilarity, searchVectorColumn, semanticNode } from './search/similarity';
export { beginTally, tallyColumn, tallyCompletions, tallyCounts } from './search/tally';
export * from './text/exports';
