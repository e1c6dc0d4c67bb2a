// Builds a plan, from the leaves up. The sets and tables that it is given become part of the plan.
import { columns, keyOfDouble } from '../columns/values';
import { paddedDimension, squaredNormOf, vectorColumns } from '../columns/vectors';
import { Bits, liveDocuments } from '../index/bits';
import { totals } from '../index/documents';
import { newList, scratchRecord, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import {
  Clause,
  Form,
  Grade,
  Metric,
  Node,
  NodeKind,
  Pattern,
  PatternKind,
  Plan,
  Role,
  Similarity,
  Terms,
  TermsKind,
  ValueRange,
  VectorScan,
} from './plan';
import { Op, Program } from './program';

/** Without `visible`, the caller may see all documents. */
export function newPlan(isText: bool, visible: Bits | null): Plan {
  const plan = scratchRecord<Plan>();
  plan.isText = isText;
  plan.terms = newList<Terms>();
  plan.clauses = newList<Clause>();
  plan.scoredClauses = newList<Clause>();
  plan.visible = visible ? visible.intersect(liveDocuments()) : liveDocuments();
  plan.visibleCount = visible ? visible.count() : totals.liveCount;
  plan.filter = plan.visible;
  return plan;
}

export function setRoot(plan: Plan, root: Node): void {
  plan.root = root;
}

export function filterByMetadata(plan: Plan, types: Slice<u8> | null, namespaces: Slice<u8> | null): void {
  plan.allowedTypes = types;
  plan.allowedNamespaces = namespaces;
}

export function filterBySet(plan: Plan, bits: Bits): void {
  plan.filter = bits.intersect(plan.filter);
}

export function setFieldWeights(plan: Plan, weights: Slice<f64>): void {
  plan.fieldWeights = weights;
  plan.readsFields = true;
}

export function setGivenScores(plan: Plan, scores: Slice<f64>): void {
  plan.givenScores = scores;
}

export function describeText(plan: Plan, needsAllWords: bool, isProse: bool): void {
  plan.needsAllWords = needsAllWords;
  plan.isProse = isProse;
}

export function newClause(plan: Plan, weight: f64, role: Role): Clause {
  const clause = scratchRecord<Clause>();
  clause.index = plan.clauses.length;
  clause.scoredIndex = plan.scoredClauses.length;
  clause.forms = newList<Form>();
  clause.uses = newList<Node>();
  clause.weight = weight;
  clause.role = role;
  plan.clauses.push(clause);
  if (clause.isScored) plan.scoredClauses.push(clause);
  if (clause.isScored && role === Role.Main) plan.mainCount++;
  return clause;
}

export function addForm(clause: Clause, terms: Terms, grade: Grade, quality: f64, covers: u32, setsRarity: bool): void {
  const forms = clause.forms;
  assert(forms.length === 0 || forms[forms.length - 1].grade <= grade, 'forms are out of order');
  const form = scratchRecord<Form>();
  form.terms = terms;
  form.grade = grade;
  form.quality = quality;
  form.covers = covers;
  form.setsRarity = setsRarity;
  if (clause.isScored && (!terms.isScored || grade < terms.grade)) terms.grade = grade;
  if (clause.isScored) terms.isScored = true;
  if (setsRarity && clause.isScored) terms.isCounted = true;
  forms.push(form);
}

export function newTerms(plan: Plan, kind: TermsKind, width: u32): Terms {
  const terms = scratchRecord<Terms>();
  terms.index = plan.terms.length;
  terms.kind = kind;
  terms.width = width;
  if (kind === TermsKind.Sequence) {
    terms.steps = newList<Terms>();
    terms.offsets = newList<u32>();
  } else terms.patterns = newList<Pattern>();
  plan.terms.push(terms);
  return terms;
}

export function addStep(sequence: Terms, step: Terms, offset: u32): void {
  assert(step.kind === TermsKind.Union, 'a step is no sequence itself');
  sequence.steps.push(step);
  sequence.offsets.push(offset);
}

export function newPattern(text: usize, length: u32, maxEdits: u32, kind: PatternKind): Pattern {
  const pattern = scratchRecord<Pattern>();
  pattern.text = text;
  pattern.length = length;
  pattern.maxEdits = maxEdits;
  pattern.kind = kind;
  return pattern;
}

export function addPattern(terms: Terms, text: usize, length: u32, maxEdits: u32, kind: PatternKind): void {
  terms.patterns.push(newPattern(text, length, maxEdits, kind));
}

function newNode(kind: NodeKind): Node {
  const node = scratchRecord<Node>();
  node.kind = kind;
  return node;
}

/** Of a kind that has children. */
export function parentNode(kind: NodeKind): Node {
  const node = newNode(kind);
  node.children = newList<Node>();
  return node;
}

export function addChild(parent: Node, child: Node): void {
  assert(parent.kind !== NodeKind.Phrase || child.clause.forms.length === 1, 'a word of a phrase has one form');
  const siblings = parent.children;
  if (parent.kind === NodeKind.And && siblings.length > 0 && narrowRange(siblings[siblings.length - 1], child)) return;
  siblings.push(child);
}

export function wordNode(clause: Clause, allowedFields: Slice<u8> | null, offset: u32): Node {
  const node = newNode(NodeKind.Word);
  node.clause = clause;
  node.useIndex = clause.uses.length;
  node.allowedFields = allowedFields;
  node.offset = offset;
  clause.uses.push(node);
  if (allowedFields) clause.limitsFields = true;
  return node;
}

export function setNode(bits: Bits): Node {
  const node = newNode(NodeKind.Set);
  node.bits = bits;
  return node;
}

export function scoreRangeNode(program: Program, low: f64, high: f64): Node {
  const node = newNode(NodeKind.ScoreRange);
  node.program = program;
  node.low = low;
  node.high = high;
  return node;
}

export function rangeNode(): Node {
  const node = newNode(NodeKind.Range);
  node.ranges = newList<ValueRange>();
  return node;
}

export function orLongRange(node: Node, columnId: u32, low: i64, high: i64): void {
  const range = scratchRecord<ValueRange>();
  range.column = columns[columnId];
  range.low = low;
  range.high = high;
  node.ranges.push(range);
}

export function orDoubleRange(node: Node, columnId: u32, low: f64, high: f64, isInclusive: bool): void {
  // An exclusive comparison has one finite bound, and the next key is the next double.
  const lowKey = keyOfDouble(low) + <i64>(!isInclusive && isFinite(low));
  const highKey = keyOfDouble(high) - <i64>(!isInclusive && isFinite(high));
  orLongRange(node, columnId, lowKey, highKey);
}

/**
 * Folds `other` into `node` if both must hold for the same single value, as in `price >= 10 price < 20`: each half
 * alone may cover most documents. Returns whether it did.
 */
function narrowRange(node: Node, other: Node): bool {
  if (node.kind !== NodeKind.Range || other.kind !== NodeKind.Range) return false;
  if (node.ranges.length !== other.ranges.length) return false;
  for (let i: u32 = 0; i < node.ranges.length; i++) {
    if (node.ranges[i].column !== other.ranges[i].column || node.ranges[i].column.hasRepeats) return false;
  }
  for (let i: u32 = 0; i < node.ranges.length; i++) {
    node.ranges[i].low = max(node.ranges[i].low, other.ranges[i].low);
    node.ranges[i].high = min(node.ranges[i].high, other.ranges[i].high);
  }
  return true;
}

export function newSimilarity(floats: usize, dimension: u32, metric: Metric): Similarity {
  const similarity = scratchRecord<Similarity>();
  const components = zeroedSlice<f32>(paddedDimension(dimension));
  memory.copy(components.addressOf(0), floats, dimension << 2);
  similarity.metric = metric;
  similarity.components = components.addressOf(0);
  similarity.paddedCount = paddedDimension(dimension);
  similarity.squaredNorm = squaredNormOf(floats, dimension);
  for (let i: u32 = 0; i < dimension; i++) similarity.componentSum += components[i];
  similarity.scans = newList<VectorScan>();
  return similarity;
}

export function semanticNode(similarity: Similarity, low: f64, high: f64, isConjunct: bool): Node {
  const node = newNode(NodeKind.Semantic);
  node.similarity = similarity;
  node.scans = newList<VectorScan>();
  node.low = low;
  node.high = high;
  node.isConjunct = isConjunct;
  return node;
}

export function searchVectorColumn(plan: Plan, node: Node, columnId: u32): void {
  const column = vectorColumns[columnId];
  const known = node.similarity.scans;
  let index: u32 = 0;
  while (index < known.length && known[index].column !== column) index++;
  if (index === known.length) {
    const scan = scratchRecord<VectorScan>();
    scan.index = plan.scanCount++;
    scan.column = column;
    known.push(scan);
  }
  node.scans.push(known[index]);
}

export function newProgram(): Program {
  const program = scratchRecord<Program>();
  program.ops = newList<u32>();
  program.operands = newList<f64>();
  return program;
}

export function addOp(plan: Plan, program: Program, op: Op, operand: f64): void {
  program.ops.push(op);
  program.operands.push(operand);
  if (op === Op.Relevance || op === Op.PropertyWeights) program.readsPostings = true;
  if (op === Op.PropertyWeights) plan.readsFields = true;
}

export function addSemanticScoresOp(plan: Plan, program: Program, similarity: Similarity): void {
  addOp(plan, program, Op.SemanticScores, <f64>changetype<usize>(similarity));
}
