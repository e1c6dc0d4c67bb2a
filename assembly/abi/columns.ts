// The exports that fill columns, and sort and count by them.
export { newCollation } from '../collect/collation';
export { addSortKey, newSortKeys } from '../collect/sort-keys';
export {
  bestOfTally,
  endTally,
  newTally,
  tallyColumn,
  tallyCompletions,
  tallyCounts,
  tallyValues,
} from '../collect/tally';
export { addLong, addNumber, addString, doubleOfKey, newColumn } from '../columns/values';
export { addVector, newVectorColumn } from '../columns/vectors';
export * from './backfill';
