// The exports that fill columns, and sort and count by them.
export { addSortKey, newSortKeys } from '../collect/sort-keys';
export { endTally, tallyColumn, tallyCompletions, tallyCounts, tallyValues } from '../collect/tally';
export { addLong, addNumber, addString, doubleOfKey, newColumn } from '../columns/values';
export { addVector, newVectorColumn } from '../columns/vectors';
