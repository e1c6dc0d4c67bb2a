// Sends the parts of a put. Several are under way at once, so that the engine is never idle. Each names the one before
// it and is stored only if that was, so a failure leaves no gap.
import { AppSearchError } from '../../wire/errors.js';
import type { Operation } from '../../wire/messages/request.js';
import type { Response } from '../../wire/messages/response.js';
import type { Outcomes } from './batch-result.js';
import type { Send } from './channel.js';

export interface Part {
  ids: string[];
  batch: Uint8Array;
  isLast: boolean;
}

/** Enough to keep the engine busy while the next part is encoded. */
export const PARTS_IN_FLIGHT = 3;

let lastPartNumber = 0;

export async function sendParts(
  parts: Iterable<Part>,
  outcomes: Outcomes,
  send: Send,
  hold: () => void,
): Promise<void> {
  let pipeline: Pipeline | undefined;
  try {
    for (const part of parts) {
      if (part.isLast && !pipeline) {
        outcomes.record(part.ids, (await send({ put: { batch: part.batch } })).failures);
      } else {
        hold();
        pipeline ??= new Pipeline(send, outcomes);
        await pipeline.add(part);
      }
    }
  } finally {
    // Also if the caller's iterator has thrown.
    if (pipeline) await pipeline.drain();
  }
}

class Pipeline {
  private readonly send: Send;
  private readonly outcomes: Outcomes;
  private readonly inFlight: { ids: string[]; put: Operation<'put'>; answer: Promise<Response> }[] = [];
  private count = 0;

  constructor(send: Send, outcomes: Outcomes) {
    this.send = send;
    this.outcomes = outcomes;
  }

  /** Resolves once there is room for another part. */
  async add({ ids, batch, isLast }: Part): Promise<void> {
    const follows = this.inFlight.at(-1)?.put.partNumber;
    const put = { batch, part: isLast ? 'last' : 'more', partNumber: ++lastPartNumber, follows } as const;
    const answer = this.send({ put });
    answer.catch(() => {});
    this.inFlight.push({ ids, put, answer });
    // The first parts run cold code and take longest, so fewer of them queue up.
    if (this.inFlight.length >= Math.min(PARTS_IN_FLIGHT, 1 + ++this.count / 2)) await this.settleFirst();
  }

  async drain(): Promise<void> {
    while (this.inFlight.length > 0) await this.settleFirst();
  }

  private async settleFirst(): Promise<void> {
    const [{ ids, put, answer }] = this.inFlight;
    let response: Response;
    let wasDeclined: boolean | undefined;
    try {
      response = await answer;
      // The part before it is stored, but a new owner of the files cannot know that.
      wasDeclined = response.isDeclined;
      if (wasDeclined) response = await this.send({ put: { ...put, follows: undefined } });
    } catch (error) {
      await Promise.allSettled(this.inFlight.splice(0).map((part) => part.answer));
      throw this.withCount(error as AppSearchError);
    }
    this.inFlight.shift();
    this.outcomes.record(ids, response.failures);
    // So were those behind it, and so would be any that followed them.
    if (wasDeclined) await this.drain();
  }

  private withCount(error: AppSearchError): AppSearchError {
    const { successCount } = this.outcomes;
    if (successCount === 0) return error;
    return new AppSearchError(error.code, `${error.message} (${successCount} documents of this put were stored)`);
  }
}
