// The core as TypeScript sees it; assembly/index.ts is the other side. Addresses are plain numbers, and those above
// 2 GiB arrive negative, so apply `>>> 0` before reading through one.
import type { TextExports, Tokenizer } from '../text/analyzer.js';

export type Address = number;
type Bool = boolean | number;

export const NOT_FOUND = -1;
/** Greater than every document. */
export const END = 0x7fffffff;
/** Starts the term of a stem, before the language. */
export const STEM_MARK = 0xff;
/** A hit is its signal as a 64-bit float, then its document. */
export const HIT_BYTES = 16;

export enum Table {
  Namespaces,
  Strings,
  Tally,
}

/** The 64-bit floats of `describeDocument`. */
export enum Info {
  Type,
  Namespace,
  IdAddress,
  IdLength,
  Score,
  Ttl,
  CreationTime,
  Sequence,
}

/** The 64-bit floats of `locateBody`. */
export enum Location {
  Offset,
  ByteLength,
  Checksum,
  Legend,
}

export enum UsageValue {
  Count,
  LastUsed,
  SystemCount,
  SystemLastUsed,
}
export const USAGE_VALUES = 4;

export enum ColumnKind {
  Long,
  Double,
  String,
}

export enum NodeKind {
  Phrase = 1,
  And,
  Or,
  Not,
}

export enum Op {
  Constant,
  DocumentScore,
  CreationTime,
  Relevance,
  PropertyWeights,
  ChildSignals,
  SemanticScores,
  ColumnValues,
  Negate,
  Log,
  Sqrt,
  Abs,
  Sin,
  Cos,
  Tan,
  UsageCount,
  LastUsed,
  Add,
  Subtract,
  Multiply,
  Divide,
  LogBase,
  Pow,
  Max,
  Min,
  Sum,
  Avg,
  Len,
  OrDefault,
  FilterByRange,
}

interface MemoryExports {
  memory: WebAssembly.Memory;
  setMemoryBudget(bytes: number): void;
  isCrowded(): Bool;
  hasRoom(bytes: number): Bool;
  hasRoomToAdd(batchBytes: number, textBytes: number, isGrowing: Bool): Bool;
  checksumOfFormat1(data: Address, byteLength: number, seed: number): number;
  abandonMerge(): void;
  liveBitsAddress(): Address;
  usagesAddress(): Address;
  usagesLength(): number;
  expectGrowth(bytes: number): void;
  beginRequest(): void;
  allocateScratch(byteLength: number): Address;
  reserveInput(byteLength: number): Address;
  checksum(data: Address, byteLength: number, seed: number): number;
  tableCount(table: Table): number;
  tableBytes(table: Table): Address;
  tableOffsets(table: Table): Address;
  findInTable(table: Table, text: Address, byteLength: number): number;
  saveImage(seed: number): void;
  loadImage(seed: number): void;
}

interface WriteExports {
  defineField(field: number, tokenizer: Tokenizer, allowsPrefixes: Bool, language: number): void;
  internNamespace(name: Address, byteLength: number): number;
  beginBatch(journalOffset: number, legend: number): void;
  beginDocument(
    type: number,
    namespace: number,
    idAt: number,
    idSize: number,
    bodyAt: number,
    bodySize: number,
  ): number;
  addText(field: number, offset: number, byteLength: number): void;
  endDocument(sequence: number, score: number, creationTime: number, ttl: number): void;
  removeDocument(doc: number): void;
  expireDocuments(now: number): number;
  setUsage(doc: number, value: UsageValue, amount: number): void;
  seal(): Bool;
  finishWriting(): void;
  segmentCount(): number;
  segmentBytes(index: number): number;
  beginMerge(first: number): void;
  continueMerge(byteBudget: number): Bool;
}

interface DocumentExports {
  docCount(): number;
  liveCount(): number;
  liveBytes(): number;
  liveCountOfNamespace(namespace: number): number;
  liveCountOfType(type: number): number;
  isLive(doc: number): Bool;
  typeOf(doc: number): number;
  sequenceOf(doc: number): number;
  usageOf(doc: number, value: UsageValue): number;
  findDocument(namespace: number, id: Address, idLength: number): number;
  findSequence(sequence: number): number;
  describeDocument(doc: number): Address;
  locateBody(doc: number): Address;
}

interface ColumnExports {
  newColumn(kind: ColumnKind): number;
  addLong(column: number, doc: number, value: bigint): void;
  addNumber(column: number, doc: number, value: number): void;
  addString(column: number, doc: number, text: Address, byteLength: number): void;
  columnLength(column: number): number;
  columnValues(column: number): Address;
  columnEntry(column: number, doc: number): number;
  doubleOfKey(key: bigint): number;
  newVectorColumn(dimension: number, isQuantized: Bool): number;
  addVector(column: number, doc: number, floats: Address): void;
}

interface PlanExports {
  beginQuery(isText: Bool): void;
  hideAllBut(bits: Address): void;
  filterByMetadata(allowedTypes: Address, allowedNamespaces: Address): void;
  filterBySet(bits: Address): void;
  setFieldWeights(weights: Address): void;
  setGivenScores(scores: Address): void;
  newClause(weight: number, neighbour: Address, distance: number): Address;
  addTerm(clause: Address, setsRarity: Bool, floor: number, gain: number, damping: number): Address;
  addPattern(term: Address, text: Address, byteLength: number, maxEdits: number, isPrefix: Bool): void;
  isIndexed(text: Address, byteLength: number, isPrefix: Bool): Bool;
  newNode(kind: NodeKind): Address;
  addChild(parent: Address, child: Address): void;
  wordNode(clause: Address, allowedFields: Address, offset: number): Address;
  setNode(bits: Address): Address;
  scoreRangeNode(program: Address, low: number, high: number): Address;
  newSimilarity(floats: Address, dimension: number, metric: number): Address;
  semanticNode(similarity: Address, low: number, high: number, isConjunct: Bool): Address;
  searchVectorColumn(node: Address, column: number): void;
  newBits(): Address;
  addDocument(bits: Address, doc: number): void;
  addTypes(bits: Address, allowedTypes: Address): void;
  addNamespace(bits: Address, namespace: number): void;
  addPresent(bits: Address, column: number): void;
  addLongRange(bits: Address, column: number, low: bigint, high: bigint): void;
  rangeNode(): Address;
  orLongRange(node: Address, column: number, low: bigint, high: bigint): void;
  orDoubleRange(node: Address, column: number, low: number, high: number, isInclusive: Bool): void;
  newProgram(): Address;
  addOp(program: Address, op: Op, operand: number): void;
  newSortKeys(): Address;
  addSortKey(keys: Address, columnOfType: Address, isDescending: Bool, isMixed: Bool): void;
  reserveStringRanks(count: number): Address;
}

interface RunExports {
  selectAll(root: Address): Address;
  countDocuments(bits: Address): number;
  nextLiveDocument(bits: Address, from: number): number;
  rank(root: Address, program: Address, isAscending: Bool, sortKeys: Address, limit: number, isSorted: Bool): Address;
  hitCount(collector: Address): number;
  hitsOf(collector: Address): Address;
  evaluateForHits(collector: Address, program: Address): Address;
  joinKeysOf(hits: Address, count: number, columnOfType: Address): Address;
  beginJoin(prefix: Address, byteLength: number): void;
  addChildren(
    hits: Address,
    keys: Address,
    count: number,
    keyBytes: Address,
    keyOffsets: Address,
    keyCount: number,
  ): void;
  firstChildPlace(doc: number): number;
  childAt(place: number): number;
  beginTally(): void;
  tallyColumn(column: number, matches: Address): void;
  tallyCompletions(prefix: Address, byteLength: number, matches: Address, fields: Address, byOccurrence: Bool): void;
  tallyCounts(): Address;
}

export interface CoreExports
  extends TextExports,
    MemoryExports,
    WriteExports,
    DocumentExports,
    ColumnExports,
    PlanExports,
    RunExports {}
