// What scoring knows about the scored clauses of one run, and where it stands.
import { liveDocuments } from '../index/bits';
import { totals } from '../index/documents';
import { documentFrequency, literalFrequency } from '../match/cursors';
import { ClauseMatcher, Run } from '../match/run';
import { scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Clause } from '../plan/plan';
import { Cursor } from '../postings/cursor';
import { Bm25, inverseFrequency, newBm25 } from './bm25';

@unmanaged
export class ClauseScorer {
  matcher: ClauseMatcher;
  /** The plan's weight times the inverse document frequency. */
  weight: f64;
  neighbour: ClauseScorer | null;
  /** By form. A caller sets it once it has no use for the form's documents, which spares probing its cursor. */
  isRetired: Slice<bool>;

  /** For the document that was scored last: its score, and in text ranking the cursor of the form that gave it. */
  score: f64;
  bestCursor: Cursor;

  @inline
  get clause(): Clause {
    return this.matcher.clause;
  }
}

@unmanaged
export class Scorer {
  run: Run;
  isText: bool;
  fieldWeights: Slice<f64> | null;
  /** By `Clause.scoredIndex`. */
  clauses: Slice<ClauseScorer>;
  clauseCount: u32;
  /** Not for text ranking. */
  bm25: Bm25;

  /** Documents are scored in ascending order, until this is called. */
  rewind(): void {
    for (let i: u32 = 0; i < this.clauseCount; i++) {
      const matcher = this.clauses[i].matcher;
      for (let j: u32 = 0; j < matcher.formCount; j++) if (matcher.forms[j].isOpen) matcher.forms[j].cursor.rewind();
    }
  }
}

/** If the run's matches are to be selected, that comes first, since it finds the gates. */
export function newScorer(run: Run): Scorer {
  const plan = run.plan;
  const scorer = scratchRecord<Scorer>();
  scorer.run = run;
  scorer.isText = plan.isText;
  scorer.fieldWeights = plan.fieldWeights;
  scorer.clauseCount = plan.scoredClauses.length;
  scorer.clauses = scratchSlice<ClauseScorer>(scorer.clauseCount);
  if (!plan.isText) scorer.bm25 = newBm25();
  const documentCount = plan.visible === liveDocuments() ? totals.liveCount : plan.visible.count();
  for (let i: u32 = 0; i < scorer.clauseCount; i++) {
    const clause = plan.scoredClauses[i];
    const neighbour = clause.neighbour;
    const added = scratchRecord<ClauseScorer>();
    added.matcher = run.clauses[clause.index];
    added.weight = clause.weight * inverseFrequency(frequencyOf(run, added.matcher), documentCount);
    added.isRetired = zeroedSlice<bool>(clause.forms.length);
    if (neighbour && neighbour.isScored) added.neighbour = scorer.clauses[neighbour.scoredIndex];
    scorer.clauses[i] = added;
  }
  return scorer;
}

function frequencyOf(run: Run, matcher: ClauseMatcher): u32 {
  if (!run.plan.isText) return documentFrequency(run, matcher.forms[0]);
  // All forms of a word share its rarity, so a rare misspelling cannot outrank the word itself.
  let frequency: u32 = 0;
  for (let i: u32 = 0; i < matcher.formCount; i++) {
    if (matcher.forms[i].form.setsRarity) frequency = max(frequency, literalFrequency(run, matcher.forms[i]));
  }
  return frequency;
}
