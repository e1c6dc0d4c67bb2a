// What the command line decides for every suite.
import type { Engine } from './engines/index.js';

export interface Settings {
  isQuick: boolean;
  rounds: number;
  /** For tables whose rounds take many seconds for every engine. */
  longRounds: number;
  /** How long each engine runs a workload before it is timed. */
  warmUpMs: number;
  /** The least that an engine's turn at a workload takes. */
  roundMs: number;
  /** Those of the judged collections. */
  folders: string[];
  /** Those of a suite's engines that were asked for. */
  among<Name extends Engine>(candidates: Name[]): Name[];
}
