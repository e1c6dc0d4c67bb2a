// The exports of the core. scripts/core-abi.js makes worker/core/abi.generated.ts from them.
import './shared';

export { addChildren, childAt, firstChildPlace, groupChildren, joinKeysOf, newJoin } from '../collect/join';
export { evaluateForHits, hitCount, hitsOf, rank } from '../collect/rank';
export { addSortKey, newSortKeys } from '../collect/sort-keys';
export { endTally, tallyColumn, tallyCompletions, tallyCounts, tallyValues } from '../collect/tally';
export { addLong, addNumber, addString, doubleOfKey, newColumn } from '../columns/values';
export { addVector, newVectorColumn } from '../columns/vectors';
export { newBits } from '../index/bits';
export { docCount, isLive, sequenceOf, setUsage, usageOf } from '../index/documents';
export { defineField } from '../index/fields';
export { loadImage, saveImage } from '../index/image';
export { addText, beginBatch, beginDocument, endDocument, finishWriting, reserveInput, seal } from '../index/indexer';
export { findDocument, findSequence } from '../index/lookup';
export { beginMerge, continueMerge, endMerge, segmentBytes, segmentCount } from '../index/merge';
export { expireDocuments, removeDocument } from '../index/removal';
export { hasRoomToAdd } from '../index/room';
export { isIndexed } from '../match/expand';
export { newRun } from '../match/run';
export { selectAll } from '../match/select';
export { resetScratch } from '../memory/arena';
export { checksum, checksumOfFormat1 } from '../memory/checksum';
export { expectGrowth, hasRoom, isCrowded, setMemoryBudget } from '../memory/heap';
export {
  addChild,
  addForm,
  addOp,
  addPattern,
  addSemanticScoresOp,
  addStep,
  describeText,
  filterByMetadata,
  filterBySet,
  newClause,
  newPlan,
  newProgram,
  newSimilarity,
  newTerms,
  orDoubleRange,
  orLongRange,
  parentNode,
  rangeNode,
  scoreRangeNode,
  searchVectorColumn,
  semanticNode,
  setFieldWeights,
  setGivenScores,
  setNode,
  setRoot,
  wordNode,
} from '../plan/builder';
export { newSignals } from '../score/signals';
export { rarityOfTerm } from '../score/text/words';
export * from './access';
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
export * from './highlights';
export * from './sets';
export * from './text';
