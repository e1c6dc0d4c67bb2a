import { evaluate } from '../match/machine';
import { Run } from '../match/run';
import { pushMatchedScores } from '../match/similarity';
import { List, scratchRecord } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Similarity } from '../plan/plan';
import { Op, Program } from '../plan/program';
import { Children } from './children';
import { pushMatchedWeights, relevanceOf, relevanceOfAll } from './relevance';
import { newScorer, Scorer } from './scorer';
import { newTextScorer, TextScorer } from './text/scorer';

const MANY_WORDS: u32 = 24;

/** Evaluates ranking expressions for the matches of one run. */
@unmanaged
export class Signals {
  run: Run;
  /** Only with a join. */
  children: Children | null;
  isAscending: bool;
  private knownScorer: Scorer | null;
  private knownTextScorer: TextScorer | null;
  private knownRelevance: Slice<f64> | null;

  /** Then probing each word for each document costs more than reading them all. */
  get hasManyWords(): bool {
    return this.run.plan.scoredClauses.length > MANY_WORDS;
  }

  /** Made when it is first needed, since that counts the documents of every word. */
  get scorer(): Scorer {
    if (!this.knownScorer) this.knownScorer = newScorer(this.run);
    return changetype<Scorer>(this.knownScorer);
  }

  get textScorer(): TextScorer {
    if (!this.knownTextScorer) this.knownTextScorer = newTextScorer(this.run);
    return changetype<TextScorer>(this.knownTextScorer);
  }

  /** A document whose expression fails scores 0, or in ascending order comes last. */
  signalOf(program: Program, doc: u32): f64 {
    const signal = evaluate(program, doc, this.run.stack, this);
    return isNaN(signal) ? (this.isAscending ? Infinity : 0) : signal;
  }

  relevanceOf(doc: u32): f64 {
    const plan = this.run.plan;
    const givenScores = plan.givenScores;
    if (givenScores) return givenScores[doc];
    if (plan.isText) return this.textScorer.score(doc, 0);
    if (!this.hasManyWords) return relevanceOf(this.scorer, doc);
    if (!this.knownRelevance) this.knownRelevance = relevanceOfAll(this.scorer);
    return changetype<Slice<f64>>(this.knownRelevance)[doc];
  }

  pushValues(op: Op, operand: f64, doc: u32, values: List<f64>): void {
    const children = this.children;
    if (op === Op.PropertyWeights) pushMatchedWeights(this.run, doc, values);
    else if (op === Op.SemanticScores) pushMatchedScores(this.run, changetype<Similarity>(<usize>operand), doc, values);
    else if (children) children.pushSignals(doc, values);
  }
}

export function newSignals(run: Run, children: Children | null, isAscending: bool): Signals {
  const signals = scratchRecord<Signals>();
  signals.run = run;
  signals.children = children;
  signals.isAscending = isAscending;
  return signals;
}
