// Made by scripts/check-core.js from assembly/abi/. Do not edit.

/** Those above 2 GiB arrive negative, so shift them without sign before use. */
export type Address = number;

declare const kind: unique symbol;
/** An object in the core's memory, which only the core can look into. */
export type Handle<Kind extends string> = { readonly [kind]: Kind };
export type Null = 0;

export enum ValueCheck {
  Unknown = 0,
  Anything = 1,
  FourBytes = 2,
  EightBytes = 3,
  Whole = 4,
  NoValue = 5,
}

export const HIT_BYTES = 16;

/** Where each field of a `Hit` lies, in bytes. */
export enum HitLayout {
  signal = 0, // f64
  doc = 8, // u32
  SIZE = 12,
}

export enum ColumnKind {
  Long = 0,
  Double = 1,
  String = 2,
}

export const DERIVED_MARK = 255;

export const DERIVED_PREFIX_BYTES = 2;

export const SPELLING = 254;

export const WORD_PART = 253;

export const USAGE_VALUES = 4;

export enum UsageValue {
  Count = 0,
  LastUsed = 1,
  SystemCount = 2,
  SystemLastUsed = 3,
}

export const LEAST_CUT_NUMBER_BYTES = 5;

export const NOT_FOUND = -1;

export enum Grade {
  Typed = 0,
  Related = 1,
  Unfinished = 2,
  OneTypo = 3,
  TwoTypos = 4,
  Inside = 5,
}

export enum Metric {
  Cosine = 0,
  DotProduct = 1,
  Euclidean = 2,
}

export enum NodeKind {
  Word = 0,
  Phrase = 1,
  And = 2,
  Or = 3,
  Most = 4,
  Not = 5,
  Set = 6,
  Range = 7,
  Semantic = 8,
  ScoreRange = 9,
}

export enum PatternKind {
  Whole = 0,
  Prefix = 1,
  Infix = 2,
  Between = 3,
}

export enum Role {
  Main = 0,
  Optional = 1,
  Trailing = 2,
  Hint = 3,
}

export enum TermsKind {
  Union = 0,
  Sequence = 1,
  Split = 2,
}

export enum Op {
  Constant = 0,
  DocumentScore = 1,
  CreationTime = 2,
  Relevance = 3,
  PropertyWeights = 4,
  ChildSignals = 5,
  SemanticScores = 6,
  ColumnValues = 7,
  Negate = 8,
  Log = 9,
  Sqrt = 10,
  Abs = 11,
  Sin = 12,
  Cos = 13,
  Tan = 14,
  UsageCount = 15,
  LastUsed = 16,
  Add = 17,
  Subtract = 18,
  Multiply = 19,
  Divide = 20,
  LogBase = 21,
  Pow = 22,
  Max = 23,
  Min = 24,
  Sum = 25,
  Avg = 26,
  Len = 27,
  OrDefault = 28,
  FilterByRange = 29,
}

export const END = 2147483647;

export const LONGEST_STEMMED_WORD = 64;

export const MAX_TERM_BYTES = 128;

/** Where each field of a `Token` lies, in bytes. */
export enum TokenLayout {
  termOffset = 0, // u32
  termLength = 4, // u32
  start = 8, // u32
  end = 12, // u32
  position = 16, // u32
  kind = 20, // i32
  SIZE = 24,
}

export enum Tokenizer {
  Plain = 0,
  Verbatim = 1,
  Rfc822 = 2,
}

export enum TokenKind {
  Word = 0,
  Compound = 1,
  Part = 2,
  Character = 3,
  Pair = 4,
}

/** Where each field of a `BodyLocation` lies, in bytes. */
export enum BodyLocationLayout {
  offset = 0, // f64
  byteLength = 8, // f64
  checksum = 16, // f64
  legend = 24, // f64
  storedLength = 32, // f64
  tableEnd = 40, // f64
  SIZE = 48,
}

/** Where each field of a `DocumentInfo` lies, in bytes. */
export enum DocumentInfoLayout {
  type = 0, // f64
  namespace = 8, // f64
  idAddress = 16, // f64
  idLength = 24, // f64
  score = 32, // f64
  ttl = 40, // f64
  creationTime = 48, // f64
  sequence = 56, // f64
  SIZE = 64,
}

export interface CoreImports {
  outOfMemory(): void;
  stemWord(language: number, word: Address, byteLength: number, out: Address): number;
  collate(locale: number, a: number, b: number): number;
  writeImage(source: Address, byteLength: number): void;
  readImage(target: Address, byteLength: number): void;
  imageIsDamaged(): void;
  log(x: number): number;
  pow(x: number, y: number): number;
  sin(x: number): number;
  cos(x: number): number;
  tan(x: number): number;
}

export interface CoreExports {
  memory: WebAssembly.Memory;
  addChildren(join: Handle<'Join'>, hits: Address, keys: Address, count: number, keyBytes: Address, keyOffsets: Address, keyCount: number): void;
  childAt(children: Handle<'Children'>, place: number): number;
  firstChildPlace(children: Handle<'Children'>, doc: number): number;
  groupChildren(join: Handle<'Join'>): Handle<'Children'>;
  joinKeysOf(hits: Address, count: number, columnOfType: Address): Address;
  newJoin(prefix: Address, prefixLength: number): Handle<'Join'>;
  evaluateForHits(signals: Handle<'Signals'>, collector: Handle<'Collector'>, program: Handle<'Program'>): Address;
  hitCount(collector: Handle<'Collector'>): number;
  hitsOf(collector: Handle<'Collector'>): Address;
  rank(signals: Handle<'Signals'>, program: Handle<'Program'>, sortKeys: Handle<'List<SortKey>'> | Null, limit: number, isSorted: boolean): Handle<'Collector'>;
  newBits(): Handle<'Bits'>;
  isIndexed(text: Address, length: number, isPrefix: boolean): 0 | 1;
  newRun(plan: Handle<'Plan'>, among: Handle<'Bits'> | Null): Handle<'Run'>;
  selectAll(run: Handle<'Run'>): Handle<'Bits'>;
  resetScratch(): void;
  addChild(parent: Handle<'Node'>, child: Handle<'Node'>): void;
  addForm(clause: Handle<'Clause'>, terms: Handle<'Terms'>, grade: Grade, quality: number, covers: number, setsRarity: boolean): void;
  addOp(plan: Handle<'Plan'>, program: Handle<'Program'>, op: Op, operand: number): void;
  addPattern(terms: Handle<'Terms'>, text: Address, length: number, maxEdits: number, kind: PatternKind): void;
  addSemanticScoresOp(plan: Handle<'Plan'>, program: Handle<'Program'>, similarity: Handle<'Similarity'>): void;
  addStep(sequence: Handle<'Terms'>, step: Handle<'Terms'>, offset: number): void;
  describeText(plan: Handle<'Plan'>, needsAllWords: boolean, isProse: boolean): void;
  filterByMetadata(plan: Handle<'Plan'>, types: Address, namespaces: Address): void;
  filterBySet(plan: Handle<'Plan'>, bits: Handle<'Bits'>): void;
  newClause(plan: Handle<'Plan'>, weight: number, role: Role): Handle<'Clause'>;
  newPlan(isText: boolean, visible: Handle<'Bits'> | Null): Handle<'Plan'>;
  newProgram(): Handle<'Program'>;
  newSimilarity(floats: Address, dimension: number, metric: Metric): Handle<'Similarity'>;
  newTerms(plan: Handle<'Plan'>, kind: TermsKind, width: number): Handle<'Terms'>;
  orDoubleRange(node: Handle<'Node'>, columnId: number, low: number, high: number, isInclusive: boolean): void;
  orLongRange(node: Handle<'Node'>, columnId: number, low: bigint, high: bigint): void;
  parentNode(kind: NodeKind): Handle<'Node'>;
  rangeNode(): Handle<'Node'>;
  scoreRangeNode(program: Handle<'Program'>, low: number, high: number): Handle<'Node'>;
  searchVectorColumn(plan: Handle<'Plan'>, node: Handle<'Node'>, columnId: number): void;
  semanticNode(similarity: Handle<'Similarity'>, low: number, high: number, isConjunct: boolean): Handle<'Node'>;
  setFieldWeights(plan: Handle<'Plan'>, weights: Address): void;
  setGivenScores(plan: Handle<'Plan'>, scores: Address): void;
  setNode(bits: Handle<'Bits'>): Handle<'Node'>;
  setRoot(plan: Handle<'Plan'>, root: Handle<'Node'>): void;
  wordNode(clause: Handle<'Clause'>, allowedFields: Address, offset: number): Handle<'Node'>;
  newSignals(run: Handle<'Run'>, children: Handle<'Children'> | Null, isAscending: boolean): Handle<'Signals'>;
  rarityOfTerm(plan: Handle<'Plan'>, text: Address, length: number): number;
  namespaceTable(): Handle<'Interner'>;
  stringTable(): Handle<'Interner'>;
  findInTable(table: Handle<'Interner'>, text: Address, byteLength: number): number;
  stringsOf(table: Handle<'Interner'>): Handle<'Strings'>;
  stringCount(list: Handle<'Strings'>): number;
  stringBytes(list: Handle<'Strings'>): Address;
  stringOffsets(list: Handle<'Strings'>): Address;
  columnValues(column: number): Address;
  columnEntry(column: number, doc: number): number;
  allocateScratch(byteLength: number): Address;
  newCollation(locale: number, weights: Address): Handle<'Collation'>;
  addSortKey(keys: Handle<'List<SortKey>'>, columnOfType: Address, collation: Handle<'Collation'> | Null, isDescending: boolean, isMixed: boolean): void;
  newSortKeys(): Handle<'List<SortKey>'>;
  bestOfTally(tally: Handle<'Tally'>, limit: number, collation: Handle<'Collation'> | Null): Address;
  endTally(tally: Handle<'Tally'>): void;
  newTally(): Handle<'Tally'>;
  tallyColumn(tally: Handle<'Tally'>, columnId: number, matches: Handle<'Bits'>): void;
  tallyCompletions(prefix: Address, length: number, matches: Handle<'Bits'>, allowedFields: Address, byOccurrence: boolean): Handle<'Tally'>;
  tallyCounts(tally: Handle<'Tally'>): Address;
  tallyValues(tally: Handle<'Tally'>): Handle<'Strings'>;
  addLong(column: number, doc: number, value: bigint): void;
  addNumber(column: number, doc: number, value: number): void;
  addString(column: number, doc: number, text: Address, length: number): void;
  doubleOfKey(key: bigint): number;
  newColumn(kind: ColumnKind): number;
  addVector(columnId: number, doc: number, floats: Address): void;
  newVectorColumn(dimension: number, isQuantized: boolean): number;
  reserveWindow(byteLength: number): Address;
  backfillFromWindow(backfill: Handle<'Backfill'>, doc: number, journalOffset: number): number;
  addBackfillTarget(backfill: Handle<'Backfill'>, column: number, type: number, isPresence: boolean, path: Address, pathLength: number): void;
  newBackfill(): Handle<'Backfill'>;
  beginHighlights(run: Handle<'Run'>, results: Handle<'Bits'>, snippetSize: number): Handle<'Highlighter'>;
  highlightDocument(highlighter: Handle<'Highlighter'>, doc: number): 0 | 1;
  highlightField(highlighter: Handle<'Highlighter'>, field: number, limit: number): void;
  highlightValue(highlighter: Handle<'Highlighter'>, text: Address, byteLength: number): number;
  offsetsOfMatches(highlighter: Handle<'Highlighter'>): Address;
  bestMatchOf(highlighter: Handle<'Highlighter'>): number;
  addDocument(bits: Handle<'Bits'>, doc: number): void;
  addTypes(bits: Handle<'Bits'>, allowedTypes: Address): void;
  addNamespaces(bits: Handle<'Bits'>, allowedNamespaces: Address): void;
  newIdList(): Handle<'Interner'>;
  addToIdList(ids: Handle<'Interner'>, id: Address, byteLength: number): void;
  addWithIds(bits: Handle<'Bits'>, ids: Handle<'Interner'>): void;
  addPresent(bits: Handle<'Bits'>, columnId: number): void;
  addWithString(bits: Handle<'Bits'>, columnId: number, stringId: number): void;
  nextLiveDocument(bits: Handle<'Bits'>, from: number): number;
  countDocuments(bits: Handle<'Bits'>): number;
  compressBatch(trainingRounds: number): number;
  expandBlock(batchLength: number): void;
  expandBody(tableEnd: number, bodyLength: number): Address;
  hasRoomToCompress(batchBytes: number): 0 | 1;
  placeBodies(firstDoc: number, blockLength: number): void;
  reserveBlock(inputBytes: number, outputBytes: number): Address;
  docCount(): number;
  isLive(doc: number): 0 | 1;
  sequenceOf(doc: number): number;
  setUsage(doc: number, value: UsageValue, amount: number): void;
  usageOf(doc: number, value: UsageValue): number;
  beginTransfer(isLoading: boolean, isChecked: boolean, seed: number): Handle<'Transfer'>;
  findDocument(namespace: number, id: Address, idLength: number): number;
  findSequence(sequence: number): number;
  prepareKeys(maxKeys: number): 0 | 1;
  expireDocuments(now: number): number;
  removeDocument(doc: number): void;
  continueTransfer(image: Handle<'Transfer'>): 0 | 1;
  endTransfer(image: Handle<'Transfer'>): void;
  checksum(address: Address, length: number, seed: number): number;
  checksumOfFormat1(address: Address, length: number, seed: number): number;
  hasRoom(bytes: number): 0 | 1;
  heapBytes(): Address;
  isCrowded(): 0 | 1;
  setMemoryBudget(bytes: number): void;
  describeDocument(doc: number): Address;
  internLegend(legend: Address, length: number): number;
  legendAddress(legend: number): Address;
  legendBytes(): number;
  liveBitsAddress(): Address;
  liveBytes(): number;
  liveCount(): number;
  liveCountOfNamespace(namespace: number): number;
  liveCountOfType(type: number): number;
  locateBody(doc: number): Address;
  typeOf(doc: number): number;
  usagesAddress(): Address;
  usagesLength(): number;
  reserveText(byteLength: number): Address;
  tokenizeText(tokenizer: Tokenizer, byteLength: number): number;
  tokensAddress(): Address;
  termsAddress(): Address;
  foldWord(byteLength: number): number;
  foldedAddress(): Address;
  stemEnglishWord(byteLength: number): number;
  indexDocument(offset: number, byteLength: number, batchTime: number, sequence: number): 0 | 1;
  addRule(type: number, slot: number, check: ValueCheck, property: number, isRequired: boolean, isRepeated: boolean): void;
  plainlyFits(offset: number, byteLength: number, batchTime: number): 0 | 1;
  clearLegend(): void;
  describeType(schemaType: number, requiredCount: number): void;
  routeText(place: number, slot: number, route: number): void;
  defineField(field: number, tokenizer: Tokenizer, allowsPrefixes: boolean, language: number): void;
  beginBatch(journalOffset: number, legend: number): void;
  finishWriting(): void;
  reserveInput(byteLength: number): Address;
  seal(): 0 | 1;
  beginMerge(first: number): Handle<'Merge'>;
  continueMerge(merge: Handle<'Merge'>, byteBudget: number): 0 | 1;
  endMerge(merge: Handle<'Merge'>): void;
  segmentBytes(index: number): number;
  segmentCount(): number;
  hasRoomToAdd(batchBytes: number, textBytes: number, isGrowing: boolean): 0 | 1;
}
