// The engine's one door for one caller: a request parcel in, a response parcel out, and events on the side. It finds
// the session that a request belongs to, and hands the request to the operations.
import { AppSearchError } from '../../wire/errors.js';
import { type Operation, type Request, RequestParcel } from '../../wire/messages/request.js';
import { EventParcel, errorResponse, ResponseParcel } from '../../wire/messages/response.js';
import { andThen } from '../../wire/turns.js';
import { checkRange } from '../query/prepare.js';
import { loadHanVariants } from '../text/han.js';
import { eventSeenBy, type Identity } from './access.js';
import type { Engine, Observer } from './engine.js';
import { type Answer, done, Operations } from './operations.js';
import { Session } from './session.js';
import type { Slot } from './slot.js';

export class Connection {
  private readonly engine: Engine;
  /** Undefined for a local caller. */
  private readonly identity: Identity | undefined;
  private readonly sendEvent: (parcel: Uint8Array) => void;
  private readonly observer: Observer;
  private readonly operations: Operations;
  /** By number, or for callers that give none by the session's own database, if it has one. */
  private readonly sessions = new Map<number | Slot | undefined, Session>();

  constructor(engine: Engine, sendEvent: (parcel: Uint8Array) => void, identity?: Identity) {
    this.engine = engine;
    this.identity = identity;
    this.sendEvent = sendEvent;
    this.operations = new Operations(engine, identity);
    this.observer = (event, schemas) => {
      const seen = eventSeenBy(identity, event, schemas);
      if (seen) sendEvent(EventParcel.encode(seen));
    };
  }

  /** Never throws or rejects. A read that need not wait is answered at once. */
  call(parcel: Uint8Array): Answer {
    try {
      return this.answer(RequestParcel.decode(parcel));
    } catch (error) {
      return errorResponse(error);
    }
  }

  /** Like `call`, for a platform host, which has decoded the request. */
  answer(request: Request): Answer {
    try {
      const answer = this.route(request);
      return answer instanceof Promise ? answer.catch(errorResponse) : answer;
    } catch (error) {
      return errorResponse(error);
    }
  }

  /** For a caller that has gone, perhaps without closing its sessions. */
  close(): void {
    this.engine.observers.delete(this.observer);
    for (const session of this.sessions.values()) session.end();
    this.sessions.clear();
  }

  private route(request: Request): Answer {
    if (request.observe !== undefined) {
      if (request.observe) this.engine.observers.add(this.observer);
      else this.engine.observers.delete(this.observer);
      return done();
    }
    const caller = this.identity?.packageName ?? request.packageName ?? '';
    const { database: name, owner, open } = request;
    const isGlobal = name === undefined || owner !== undefined;
    const slot = isGlobal ? undefined : this.engine.slot(caller, name, this.identity?.quota.maxDatabases);
    const key = request.session ?? slot;
    const session = this.sessions.get(key) ?? this.addSession(key);
    if (open && request.session === undefined && !open.snapshot) session.unnumberedCount++;
    if (request.close) return this.closeSession(key, session, slot);
    const ready = session.arrivals.take(() => loadHanVariants(request.search?.text));
    const answer = andThen(ready, (): Answer => {
      if (!slot) return open ? done() : this.operations.global(session, caller, request);
      if (open) return this.open(session, slot, open);
      return andThen(session.use(slot), (database) => this.operations.own(session, database, request));
    });
    return answer instanceof Promise ? session.track(answer) : answer;
  }

  private addSession(key: number | Slot | undefined): Session {
    const session = new Session(typeof key === 'number' ? key : undefined, this.identity, this.sendEvent);
    this.sessions.set(key, session);
    return session;
  }

  private async open(session: Session, slot: Slot, open: Operation<'open'>): Promise<Uint8Array> {
    const { recover, snapshot, maxMemoryBytes } = open;
    if (this.identity && (recover || snapshot || maxMemoryBytes !== undefined)) {
      throw new AppSearchError('SECURITY_ERROR', 'Only a local session can restore, recover or limit a database');
    }
    checkRange('maxMemoryBytes', maxMemoryBytes, 0, Infinity);
    session.memoryLimit = Math.min(session.memoryLimit, maxMemoryBytes ?? Infinity);
    session.join(slot);
    const recovery = recover ? await slot.recover() : undefined;
    const database = await slot.open();
    if (snapshot) await this.operations.restore(database, snapshot);
    return ResponseParcel.encode({ recovery, count: database.index.nextSequence });
  }

  private async closeSession(key: number | Slot | undefined, session: Session, slot?: Slot): Promise<Uint8Array> {
    const isLast = --session.unnumberedCount <= 0;
    if (isLast) this.sessions.delete(key);
    try {
      await session.whenAnswered();
      if (slot) await (await session.use(slot)).flush(true);
      return done();
    } finally {
      if (isLast) await session.end();
    }
  }
}
