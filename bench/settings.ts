// What the command line decides for every suite.
import type { Engine } from './engines/index.js';

export interface Settings {
  isQuick: boolean;
  /** For the passes over one set of queries. */
  budgetMs: number;
  /** For the attempts at work that must start cold. */
  coldBudgetMs: number;
  /** Those of the judged collections. */
  folders: string[];
  /** Those of a suite's engines that were asked for, announcing each as its turn comes. */
  among<Name extends Engine>(candidates: Name[]): Iterable<Name>;
}
