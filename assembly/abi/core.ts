// The exports of the core. scripts/core-abi.js makes worker/core/abi.generated.ts from them.
import './shared';

export { addChildren, childAt, firstChildPlace, groupChildren, joinKeysOf, newJoin } from '../collect/join';
export { evaluateForHits, hitCount, hitsOf, rank } from '../collect/rank';
export { newBits } from '../index/bits';
export { isIndexed } from '../match/expand';
export { newRun } from '../match/run';
export { selectAll } from '../match/select';
export { resetScratch } from '../memory/arena';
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
export * from './columns';
export * from './highlights';
export * from './sets';
export * from './storing';
export * from './text';
export * from './writing';
