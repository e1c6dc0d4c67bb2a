// The exports that add documents and merge segments.
export { defineField } from '../index/fields';
export { addText, beginBatch, beginDocument, endDocument, finishWriting, reserveInput, seal } from '../index/indexer';
export { beginMerge, continueMerge, endMerge, segmentBytes, segmentCount } from '../index/merge';
export { hasRoomToAdd } from '../index/room';
