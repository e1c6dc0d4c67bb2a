// What AppSearch's formula knows about the scored clauses of one run, and where it stands.
import { documentFrequency } from '../match/document-sets';
import { ClauseMatcher, Run } from '../match/run';
import { scratchRecord, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Cursor } from '../postings/cursor';
import { Bm25, inverseFrequency, newBm25 } from './bm25';

@unmanaged
export class ClauseScorer {
  matcher: ClauseMatcher;
  /** Of its one form. */
  cursor: Cursor;
  /** The plan's weight times the inverse document frequency. */
  weight: f64;
  /** A caller sets it once it has no use for the clause's documents, which spares probing its cursor. */
  isRetired: bool;
  /** Of the document that was scored last. */
  score: f64;
}

@unmanaged
export class Scorer {
  run: Run;
  fieldWeights: Slice<f64> | null;
  /** By `Clause.scoredIndex`. */
  clauses: Slice<ClauseScorer>;
  clauseCount: u32;
  bm25: Bm25;
}

/** If the run's matches are to be selected, that comes first, since it finds the gates. */
export function newScorer(run: Run): Scorer {
  const plan = run.plan;
  const scorer = scratchRecord<Scorer>();
  scorer.run = run;
  scorer.fieldWeights = plan.fieldWeights;
  scorer.clauseCount = plan.scoredClauses.length;
  scorer.clauses = scratchSlice<ClauseScorer>(scorer.clauseCount);
  scorer.bm25 = newBm25();
  const documentCount = plan.visibleCount;
  for (let i: u32 = 0; i < scorer.clauseCount; i++) {
    const clause = plan.scoredClauses[i];
    const added = scratchRecord<ClauseScorer>();
    added.matcher = run.clauses[clause.index];
    added.weight = clause.weight * inverseFrequency(documentFrequency(run, added.matcher.forms[0]), documentCount);
    added.cursor = added.matcher.forms[0].cursor;
    scorer.clauses[i] = added;
  }
  return scorer;
}
