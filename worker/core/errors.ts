import { AppSearchError } from '../../wire/errors.js';

/** Thrown through the core, which leaves it half-updated. */
export class OutOfMemory extends AppSearchError {
  /** The size that the memory had reached. Undefined if there was none to begin with. */
  readonly heldBytes: number | undefined;

  constructor(heldBytes?: number) {
    super('OUT_OF_SPACE', 'The index has no WebAssembly memory left');
    this.heldBytes = heldBytes;
  }
}

/** Whether the instance that an error came through must be replaced. */
export function isFatal(error: unknown): boolean {
  return error instanceof OutOfMemory || !(error instanceof AppSearchError);
}
