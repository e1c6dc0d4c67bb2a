import { AppSearchError, describe, invalidArgument } from '../../wire/errors.js';
import type { Request } from '../../wire/messages/request.js';
import { type ChangeEvent, type Response, readResponse } from '../../wire/messages/response.js';
import { Turns } from '../../wire/turns.js';
import { checkOptions, copyArgument } from '../options.js';
import type { FailureListener, Link } from '../transports/link.js';
import { sendWaiting } from './send-soon.js';
import type { Change, ObserverSpec } from './types.js';

export type Send = (request: Request) => Promise<Response>;

/** One session's use of a link: it addresses requests, keeps writes in order and knows when it is closed. */
export class Channel {
  private readonly link: Link;
  private readonly packageName: string;
  /** Undefined for a global session. */
  private readonly database: string | undefined;
  private readonly observers = new Set<() => void>();
  private readonly number: number;
  private readonly writes = new Turns();
  private closing: Promise<void> | undefined;

  constructor(link: Link, packageName: string, database?: string, onError?: FailureListener) {
    this.link = link;
    this.packageName = packageName;
    this.database = database;
    this.number = link.newSessionNumber();
    if (onError) link.failureListeners.set(this.number, onError);
  }

  /** Resolves with the undecoded response. */
  call(request: Request): Promise<Uint8Array> {
    return this.closing ? Promise.reject(closed()) : this.dispatch(request);
  }

  read(request: Request): Promise<Response> {
    return this.call(request).then(readResponse);
  }

  /** Sends a write of one request, after any that are queued. */
  write(request: Request): Promise<Response> {
    const taken = this.writes.whenFree ? copyArgument(request) : request;
    return this.writeInSteps((send) => send(taken));
  }

  /**
   * Runs a write at once if none is queued, else in its turn. If it needs more than one request, it calls `hold`
   * before it first awaits, and later writes wait for all of it.
   */
  writeInSteps<T>(run: (send: Send, hold: () => void) => Promise<T>): Promise<T> {
    sendWaiting();
    if (this.closing) return Promise.reject(closed());
    let isHeld = this.writes.whenFree !== undefined;
    const start = (): Promise<T> =>
      run(
        (request) => this.dispatch(request).then(readResponse),
        () => {
          isHeld = true;
        },
      );
    const result = this.writes.whenFree?.then(start) ?? start();
    if (isHeld) this.writes.hold(result);
    return result;
  }

  observe(listener: (change: Change) => void, spec: ObserverSpec = {}): () => void {
    if (this.closing) throw closed();
    if (typeof listener !== 'function') throw invalidArgument(`observe takes a function, not ${describe(listener)}`);
    checkOptions(spec, { filterSchemas: 'strings' });
    const types = new Set(spec.filterSchemas);
    const stopListening = this.link.listen((event) => {
      const isOwnPackage = event.packageName === this.packageName;
      const isInScope =
        this.database === undefined
          ? isOwnPackage || this.link.transport.isHosted
          : isOwnPackage && event.database === this.database;
      const change = isInScope && toChange(event, types);
      if (change) listener(change);
    });
    const stop = (): void => {
      this.observers.delete(stop);
      stopListening();
    };
    this.observers.add(stop);
    return stop;
  }

  close(): Promise<void> {
    this.closing ??= this.writeInSteps((send) => send({ close: {} }))
      .then(
        () => {},
        (error) => {
          // With the engine gone there is nothing left to flush, and the calls that it failed have said so.
          if (error.code !== 'UNAVAILABLE') throw error;
        },
      )
      .finally(() => {
        for (const stop of this.observers) stop();
        this.link.failureListeners.delete(this.number);
        return this.link.release();
      });
    return this.closing;
  }

  /** Sends even while closing, for the steps of a write that has begun. */
  dispatch(request: Request): Promise<Uint8Array> {
    sendWaiting();
    request.packageName = this.packageName;
    request.session = this.number;
    request.database ??= this.database;
    return this.link.transport.call(request);
  }
}

function closed(): AppSearchError {
  return new AppSearchError('UNAVAILABLE', 'The session is closed');
}

function toChange(event: ChangeEvent, types: Set<string>): Change | undefined {
  const { packageName, database, namespace = '', schemaType = '', ids } = event;
  const isWanted = (type: string): boolean => types.size === 0 || types.has(type);
  if (ids) {
    return isWanted(schemaType) ? { kind: 'documents', packageName, database, namespace, schemaType, ids } : undefined;
  }
  const schemaTypes = event.schemaTypes?.filter(isWanted);
  return schemaTypes?.length ? { kind: 'schema', packageName, database, schemaTypes } : undefined;
}
