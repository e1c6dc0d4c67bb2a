import { AppSearchError, quote } from '../../wire/errors.js';
import type { Failure } from '../../wire/messages/response.js';

/** The outcome of a batch, keyed by document id. One bad document fails alone. */
export interface BatchResult<T> {
  readonly successes: Map<string, T>;
  readonly failures: Map<string, AppSearchError>;
  /** Whether nothing failed. */
  readonly isSuccess: boolean;
  /** Throws an error that names the failed ids and the first cause. */
  checkSuccess(): void;
}

const IDS_NAMED = 10;

/** `listSuccesses` runs on first use: few callers of a large `put` want a map of every id. */
export function batchResult<T>(
  failures: Map<string, AppSearchError>,
  listSuccesses: () => Map<string, T>,
): BatchResult<T> {
  let successes: Map<string, T> | undefined;
  return {
    get successes() {
      successes ??= listSuccesses();
      return successes;
    },
    failures,
    isSuccess: failures.size === 0,
    checkSuccess() {
      if (failures.size === 0) return;
      const [cause] = failures.values();
      const named = [...failures.keys()].slice(0, IDS_NAMED).map(quote).join(', ');
      const more = failures.size > IDS_NAMED ? ` and ${failures.size - IDS_NAMED} more` : '';
      throw new AppSearchError(cause.code, `Failed for ${named}${more}. ${cause.message}`, { cause });
    },
  };
}

/** Gathers what became of the ids of one or more requests. */
export class Outcomes {
  readonly failures = new Map<string, AppSearchError>();
  private readonly succeeded: string[][] = [];

  get successCount(): number {
    return this.succeeded.reduce((count, ids) => count + ids.length, 0);
  }

  record(ids: string[], failures: Failure[] = []): void {
    for (const { index, code, message } of failures) this.failures.set(ids[index], new AppSearchError(code, message));
    const failed = new Set(failures.map(({ index }) => index));
    this.succeeded.push(failed.size === 0 ? ids : ids.filter((_, index) => !failed.has(index)));
  }

  toResult(): BatchResult<void> {
    return batchResult(this.failures, () => {
      const successes = new Map<string, void>();
      for (const ids of this.succeeded) for (const id of ids) successes.set(id, undefined);
      return successes;
    });
  }
}
