// What the engine keeps for a caller's session. Nothing here is needed to answer a request, so a session whose engine
// has changed loses only a migration or some parts of a put under way, which it sends again.
import { toAppSearchError } from '../../wire/errors.js';
import { EventParcel } from '../../wire/messages/response.js';
import { type MaybePromise, Turns } from '../../wire/turns.js';
import type { Database } from '../database/database.js';
import type { Identity } from './access.js';
import type { Slot, User } from './slot.js';
import { StagedMigration } from './staged-migration.js';

export class Session implements User {
  readonly migration: StagedMigration;
  /** Keeps its requests in order behind a search that waits for a download. */
  readonly arrivals = new Turns();
  memoryLimit = Infinity;
  /** Callers of format 1's release do not number their sessions, so all those of one database count as one. */
  unnumberedCount = 0;
  /** Settles once its writes that had to wait are applied. Its reads wait for that, and those of no other session. */
  writing: Promise<void> | undefined;
  /** The number of the last part of a long put that it stored. */
  storedPart: number | undefined;
  private readonly number: number | undefined;
  private readonly sendEvent: (parcel: Uint8Array) => void;
  private readonly slots = new Set<Slot>();
  private readonly calls = new Set<Promise<unknown>>();

  constructor(number: number | undefined, identity: Identity | undefined, sendEvent: (parcel: Uint8Array) => void) {
    this.number = number;
    this.sendEvent = sendEvent;
    this.migration = new StagedMigration(identity);
  }

  /** Keeps the database open until this session ends. */
  use(slot: Slot): MaybePromise<Database> {
    if (!this.slots.has(slot)) this.join(slot);
    return slot.open();
  }

  join(slot: Slot): void {
    this.slots.add(slot);
    slot.join(this);
  }

  onFailure({ packageName, name: database }: Slot, cause: unknown): void {
    if (this.number === undefined) return;
    const { code, message } = toAppSearchError(cause);
    this.sendEvent(EventParcel.encode({ packageName, database, failure: { session: this.number, code, message } }));
  }

  /** `applied` settles after this session's earlier writes. */
  noteWrite(applied: Promise<unknown>): void {
    const lift = (): void => {
      if (this.writing === writing) this.writing = undefined;
    };
    const writing: Promise<void> = applied.then(lift, lift);
    this.writing = writing;
  }

  /** The session does not end before this call has. */
  track<T>(call: Promise<T>): Promise<T> {
    const tracked: Promise<T> = call.finally(() => this.calls.delete(tracked));
    this.calls.add(tracked);
    return tracked;
  }

  async whenAnswered(): Promise<void> {
    await Promise.allSettled(this.calls);
  }

  async end(): Promise<void> {
    await this.whenAnswered();
    this.migration.drop();
    for (const slot of this.slots) await slot.leave(this);
  }
}
