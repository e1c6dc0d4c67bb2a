// The exports that add documents and merge segments.
export { indexDocument } from '../batch/add';
export { addRule, plainlyFits } from '../batch/check';
export { clearLegend, describeType, routeText } from '../batch/legend';
export { defineField } from '../index/fields';
export { beginBatch, finishWriting, reserveInput, seal } from '../index/indexer';
export { beginMerge, continueMerge, endMerge, segmentBytes, segmentCount } from '../index/merge';
export { hasRoomToAdd } from '../index/room';
