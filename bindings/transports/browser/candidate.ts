import { AppSearchError, quote, toAppSearchError } from '../../../wire/errors.js';
import { holdLock } from '../../../wire/protocols/locks.js';
import { ownerName } from '../../../wire/protocols/tabs.js';
import type { LocalEngine } from '../transport.js';
import type { Member } from './member.js';
import type { RouteToOwner } from './outbox.js';

/** A browser that closes the files this often during one call will never let it finish. */
const MAX_LOSSES_PER_CALL = 10;

export interface CandidateListener {
  onQueued(): void;
  /** This tab's engine has the files. */
  onOwnership(route: RouteToOwner): void;
  onFailure(error: AppSearchError): void;
}

/**
 * One bid to own a path. The engine starts before the lock is won, so that a blocked worker is reported on opening,
 * and taking over later needs no network.
 */
export class Candidate {
  state: 'starting' | 'queued' | 'opening' | 'owning' | 'over' = 'starting';
  private readonly path: string;
  private readonly member: Member;
  private readonly listener: CandidateListener;
  private engine: LocalEngine | undefined;
  /** Stands for the place in the queue, and then for the lock. */
  private claim = new AbortController();
  private readonly calls = new Set<Promise<unknown>>();
  /** How often each request has gone unanswered. */
  private readonly losses = new WeakMap<Uint8Array, number>();

  constructor(path: string, member: Member, starting: Promise<LocalEngine>, listener: CandidateListener) {
    this.path = path;
    this.member = member;
    this.listener = listener;
    this.start(starting).catch((error) => this.fail(error));
  }

  get hasLock(): boolean {
    return this.state === 'opening' || this.state === 'owning';
  }

  /** Goes to the end of the queue, if it is waiting there. */
  requeue(): void {
    const { engine } = this;
    if (this.state !== 'queued' || !engine) return;
    this.claim.abort();
    this.claim = new AbortController();
    const { signal } = this.claim;
    holdLock(ownerName(this.path), signal)
      .then(() => this.takeOver(engine))
      .catch((error) => signal.aborted || this.fail(error));
  }

  /** Lets the engine answer its calls and flush before the next tab gets the lock. */
  async resign(): Promise<void> {
    const wasOwning = this.state === 'owning';
    this.state = 'over';
    if (wasOwning) {
      await Promise.allSettled(this.calls);
      await this.engine?.close();
    }
    this.abandon();
  }

  /** Stops at once, for a page that may run no more of its code. What was answered is in the journal. */
  abandon(): void {
    this.state = 'over';
    this.engine?.terminate();
    this.claim.abort();
  }

  private async start(starting: Promise<LocalEngine>): Promise<void> {
    const adopted = starting.then((engine) => {
      this.engine = engine;
      if (this.state === 'over') engine.terminate();
      else engine.onDeath((error) => this.fail(error));
    });
    await Promise.all([adopted, this.member.joined]);
    if (this.state !== 'over') this.enterQueue();
  }

  private enterQueue(): void {
    this.state = 'queued';
    this.requeue();
    this.listener.onQueued();
  }

  private async takeOver(engine: LocalEngine): Promise<void> {
    this.state = 'opening';
    await engine.open(this.path, { ownTab: this.member.id });
    if (this.state !== 'opening') return engine.terminate();
    this.state = 'owning';
    // A worker file of an earlier release rejects this.
    engine.whenFilesAreLost?.().then(
      () => this.state === 'owning' && this.enterQueue(),
      () => {},
    );
    this.listener.onOwnership((parcel) => this.send(engine, parcel));
  }

  private send(engine: LocalEngine, parcel: Uint8Array): Promise<Uint8Array> {
    // An engine that is opening again must first get the calls that came before this one.
    if (this.state !== 'owning') return Promise.reject(new AppSearchError('UNAVAILABLE', 'The owner has changed'));
    const call = engine.send(parcel);
    this.calls.add(call);
    call.then(
      () => this.calls.delete(call),
      () => {
        this.calls.delete(call);
        this.countLoss(parcel);
      },
    );
    return call;
  }

  private countLoss(parcel: Uint8Array): void {
    const count = (this.losses.get(parcel) ?? 0) + 1;
    this.losses.set(parcel, count);
    if (count < MAX_LOSSES_PER_CALL) return;
    this.fail(new AppSearchError('UNAVAILABLE', `The browser keeps closing the files of ${quote(this.path)}`));
  }

  private fail(error: unknown): void {
    if (this.state === 'over') return;
    this.abandon();
    this.listener.onFailure(toAppSearchError(error, 'UNAVAILABLE'));
  }
}
