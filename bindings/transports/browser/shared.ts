import { AppSearchError, quote } from '../../../wire/errors.js';
import { type Request, RequestParcel } from '../../../wire/messages/request.js';
import type { EventListener, LocalEngine, Transport } from '../transport.js';
import { Candidate } from './candidate.js';
import { Member } from './member.js';
import { waitOutOlderOwner } from './older-owner.js';
import { Outbox, type RouteToOwner } from './outbox.js';

const PING_INTERVAL_MS = 1000;
/** Counting pings and not time keeps a tab that was itself suspended from blaming the owner. */
const MAX_UNANSWERED_PINGS = 15;
/** A new request for a lock evicts a holder from the back/forward cache. One that was already queued does not. */
const PINGS_BEFORE_REQUEUE = 3;

/** Undefined when the library is used from a worker. */
const page: Document | undefined = globalThis.document;

/** Reaches the engine that owns a path, in this tab or in another, and follows it from tab to tab. */
export class SharedTransport implements Transport {
  private readonly path: string;
  private readonly startEngine: () => Promise<LocalEngine>;
  private readonly onEvent: EventListener;
  private readonly outbox = new Outbox();
  /** What an engine knows of this tab only in memory, so that each new owner has to be told. */
  private isObserving = false;
  /** By session, where it has a memory limit: the request that states it. */
  private readonly memoryLimits = new Map<number | undefined, Request>();
  private member: Member | undefined;
  private candidate: Candidate | undefined;
  private readonly lifetime = new AbortController();
  private pingTimer: ReturnType<typeof setTimeout> | undefined;
  private failure: AppSearchError | undefined;

  private constructor(path: string, startEngine: () => Promise<LocalEngine>, onEvent: EventListener) {
    this.path = path;
    this.startEngine = startEngine;
    this.onEvent = onEvent;
    this.followPage();
    this.join();
  }

  /** Resolves once an owner has answered. */
  static async open(path: string, startEngine: () => Promise<LocalEngine>, onEvent: EventListener): Promise<Transport> {
    const transport = new SharedTransport(path, startEngine, onEvent);
    try {
      await transport.call({ observe: false });
      return transport;
    } catch (error) {
      await transport.close();
      throw error;
    }
  }

  get isBroken(): boolean {
    return this.failure !== undefined;
  }

  call(request: Request): Promise<Uint8Array> {
    if (this.failure) return Promise.reject(this.failure);
    this.remember(request);
    this.watchOwner();
    return this.outbox.add(request);
  }

  async close(): Promise<void> {
    this.outbox.connect(undefined);
    const resigning = this.candidate?.resign();
    this.failure ??= new AppSearchError('UNAVAILABLE', 'The session is closed');
    await resigning;
    this.end(this.failure);
  }

  /** A page that is frozen or cached would keep the files and answer nobody, so it gives them up first. */
  private followPage(): void {
    if (!page) return;
    const { signal } = this.lifetime;
    addEventListener('pagehide', () => this.leave(), { signal });
    addEventListener('pageshow', () => this.join(), { signal });
    // A frozen tab stays a member, so the events that it misses are waiting when it resumes.
    page.addEventListener('freeze', () => this.withdraw(), { signal });
    page.addEventListener('resume', () => this.join(), { signal });
    page.addEventListener('visibilitychange', () => page.hidden || this.ping(), { signal });
  }

  private join(): void {
    if (this.failure) return;
    this.member ??= new Member(this.path, {
      onOwner: (route) => this.candidate?.hasLock || this.connect(waitOutOlderOwner(route)),
      onEvent: this.onEvent,
      onPing: (isVisible) => this.answerPing(isVisible),
    });
    this.candidate ??= new Candidate(this.path, this.member, this.startEngine(), {
      onQueued: () => this.ping(),
      onOwnership: (route) => this.connect(route),
      onFailure: (error) => this.end(error),
    });
    this.watchOwner();
  }

  private withdraw(): void {
    if (this.candidate?.hasLock) this.outbox.connect(undefined);
    this.candidate?.abandon();
    this.candidate = undefined;
  }

  private leave(): void {
    this.withdraw();
    this.outbox.connect(undefined);
    this.member?.leave();
    this.member = undefined;
  }

  private end(error: AppSearchError): void {
    this.failure ??= error;
    this.lifetime.abort();
    clearTimeout(this.pingTimer);
    this.leave();
    this.outbox.rejectAll(error);
  }

  private remember({ observe, open, close, packageName, database, session }: Request): void {
    this.isObserving = observe ?? this.isObserving;
    if (close) this.memoryLimits.delete(session);
    const maxMemoryBytes = open?.maxMemoryBytes;
    if (maxMemoryBytes === undefined || !(maxMemoryBytes >= 0)) return;
    this.memoryLimits.set(session, { packageName, database, session, open: { maxMemoryBytes } });
  }

  private connect(route: RouteToOwner): void {
    for (const request of [{ observe: this.isObserving }, ...this.memoryLimits.values()]) {
      route(RequestParcel.encode(request)).catch(() => {});
    }
    this.outbox.connect(route);
  }

  private ping(): void {
    if (this.candidate?.state === 'queued') this.member?.ping(page?.hidden === false);
  }

  private async answerPing(isFromVisibleTab: boolean): Promise<void> {
    const { candidate } = this;
    if (candidate?.hasLock) this.member?.answerPing();
    if (!isFromVisibleTab || !page?.hidden) return;
    if (candidate?.state !== 'owning') return candidate?.requeue();
    this.outbox.connect(undefined);
    await candidate.resign();
    if (this.candidate !== candidate) return;
    this.candidate = undefined;
    this.join();
  }

  /** Pings for as long as calls wait for another tab. */
  private watchOwner(): void {
    if (this.candidate?.state === 'owning') return;
    this.pingTimer ??= setTimeout(() => {
      this.pingTimer = undefined;
      this.checkSilence();
      this.ping();
      if (!this.outbox.isEmpty) this.watchOwner();
    }, PING_INTERVAL_MS);
  }

  private checkSilence(): void {
    const { member, candidate } = this;
    if (!member || candidate?.state !== 'queued') return;
    if (member.unansweredPings === PINGS_BEFORE_REQUEUE) candidate.requeue();
    if (member.unansweredPings < MAX_UNANSWERED_PINGS) return;
    member.unansweredPings = 0;
    const problem = `The tab that owns ${quote(this.path)} does not answer; the browser may have suspended it`;
    this.outbox.rejectAll(new AppSearchError('UNAVAILABLE', `${problem}. A write under way may still be applied`));
  }
}
