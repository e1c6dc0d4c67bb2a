// One run of a plan: all that matching learns or changes as it goes. It lies in scratch memory, like the plan.
import { Bits } from '../index/bits';
import { List, newList, scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Clause, Node, Plan, Terms } from '../plan/plan';
import { BlockReader, newBlockReader } from '../postings/block';
import { Cursor } from '../postings/cursor';
import { PostingTable } from './posting-table';
import { TermRange } from './term-range';
import { TypoWalk } from './typos';

/** The documents that match a branch of an OR. Words inside the branch score only for them. */
@unmanaged
export class Gate {
  bits: Bits;
  outer: Gate | null;
}

/** Where some terms lie in the dictionaries, and their cursor, each found when it is first needed. */
@unmanaged
export class TermsMatcher {
  terms: Terms;
  /** Whether its clause is restricted. */
  needsPositions: bool;
  ranges: List<TermRange> | null;
  isOpen: bool;
  cursor: Cursor;
  /** How many visible documents have the terms, plus one, once they are counted. */
  knownFrequency: u32;
  /** Whether the cursor has every position of the terms in every result of the run. */
  hasAllPositions: bool;
}

@unmanaged
export class ClauseMatcher {
  clause: Clause;
  /** Of each form's terms. */
  forms: Slice<TermsMatcher>;
  formCount: u32;
  /** By use, once matches have been selected. */
  gates: Slice<Gate | null>;
  /** Whether a use is limited to some fields, or by a gate. */
  isRestricted: bool;

  restrict(): void {
    this.isRestricted = true;
    for (let i: u32 = 0; i < this.formCount; i++) this.forms[i].needsPositions = true;
  }
}

@unmanaged
export class Run {
  plan: Plan;
  /** By `Terms.index`. */
  terms: Slice<TermsMatcher>;
  /** By `Clause.index`. */
  clauses: Slice<ClauseMatcher>;
  /** They start as the plan's, and `filter` takes in what has been worked out. */
  filter: Bits;
  allowedTypes: Slice<u8> | null;
  allowedNamespaces: Slice<u8> | null;
  /** No other document will be scored, so a form that opens late may leave them out. */
  candidates: Bits;
  /** All that match, once they have been selected. */
  matches: Bits | null;
  /** The documents whose postings are about to be looked at, and the table that gets those. */
  upcoming: Bits;
  table: PostingTable | null;
  /** By `VectorScan.index`, once it is scanned: a score for each entry, or NaN where the vector has not matched. */
  vectorScores: Slice<Slice<f32> | null>;
  typoWalks: List<TypoWalk>;
  /** For code that reads a list from start to end, and for the expression machine. Neither keeps anything there. */
  block: BlockReader;
  stack: List<f64>;

  @inline
  matcherOf(word: Node): ClauseMatcher {
    return this.clauses[word.clause.index];
  }

  /** Documents are scored in ascending order, until this is called. */
  rewind(): void {
    for (let i: u32 = 0; i < this.plan.terms.length; i++) if (this.terms[i].isOpen) this.terms[i].cursor.rewind();
  }
}

/** With `among`, no other document is a result. */
export function newRun(plan: Plan, among: Bits | null): Run {
  const run = scratchRecord<Run>();
  run.plan = plan;
  run.terms = scratchSlice<TermsMatcher>(plan.terms.length);
  for (let i: u32 = 0; i < plan.terms.length; i++) {
    run.terms[i] = scratchRecord<TermsMatcher>();
    run.terms[i].terms = plan.terms[i];
  }
  run.clauses = scratchSlice<ClauseMatcher>(plan.clauses.length);
  for (let i: u32 = 0; i < plan.clauses.length; i++) run.clauses[i] = newClauseMatcher(run, plan.clauses[i]);
  run.filter = among ? among.copy().intersect(plan.filter) : plan.filter;
  run.allowedTypes = plan.allowedTypes;
  run.allowedNamespaces = plan.allowedNamespaces;
  run.candidates = among ? run.filter : plan.visible;
  run.vectorScores = zeroedSlice<Slice<f32> | null>(plan.scanCount);
  run.typoWalks = newList<TypoWalk>();
  run.block = newBlockReader();
  run.stack = newList<f64>();
  return run;
}

function newClauseMatcher(run: Run, clause: Clause): ClauseMatcher {
  const matcher = scratchRecord<ClauseMatcher>();
  matcher.clause = clause;
  matcher.formCount = clause.forms.length;
  matcher.forms = scratchSlice<TermsMatcher>(matcher.formCount);
  matcher.gates = zeroedSlice<Gate | null>(clause.uses.length);
  for (let i: u32 = 0; i < matcher.formCount; i++) matcher.forms[i] = run.terms[clause.forms[i].terms.index];
  if (clause.limitsFields) matcher.restrict();
  return matcher;
}
