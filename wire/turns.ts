export type MaybePromise<T> = T | Promise<T>;

/** Goes on at once with a value, and later with a promise. Most requests never wait, and a wait lets others overtake. */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Runs jobs one after another. A job that finds the way free starts at once, and holds it only while it waits. */
export class Turns {
  /** Resolves when the jobs so far have ended, in whichever way. Undefined if they all have. */
  whenFree: Promise<void> | undefined;

  take<T>(job: () => MaybePromise<T>): MaybePromise<T> {
    const result = this.whenFree ? this.whenFree.then(job) : job();
    if (result instanceof Promise) this.hold(result);
    return result;
  }

  /** Makes later jobs wait for work that has begun, and that ends after the earlier ones. */
  hold(work: Promise<unknown>): void {
    const leave = (): void => {
      if (this.whenFree === whenFree) this.whenFree = undefined;
    };
    const whenFree: Promise<void> = work.then(leave, leave);
    this.whenFree = whenFree;
  }
}
