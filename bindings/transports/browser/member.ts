// A tab's side of the channels in wire/protocols/tabs.ts.
import { holdLock, randomId } from '../../../wire/protocols/locks.js';
import { ownerName, TabChannel, type TabMessage, tabName } from '../../../wire/protocols/tabs.js';
import type { EventListener } from '../transport.js';
import type { RouteToOwner } from './outbox.js';

export interface MemberListener {
  /** The engine of another tab has begun to serve this one. */
  onOwner(route: RouteToOwner): void;
  onEvent: EventListener;
  /** Another tab is looking for the owner. */
  onPing(isVisible: boolean): void;
}

/** This tab's presence among those that use one path. */
export class Member {
  readonly id = randomId();
  /** Resolves once every owner will find this tab. */
  readonly joined: Promise<void>;
  /** How many pings have gone out since the last sign of life from an owner. */
  unansweredPings = 0;
  private readonly listener: MemberListener;
  private readonly presence = new AbortController();
  private readonly common: TabChannel;
  private readonly own: TabChannel;
  private readonly awaited = new Map<number, (response: Uint8Array) => void>();
  private callCount = 0;
  private owner: string | undefined;

  constructor(path: string, listener: MemberListener) {
    this.listener = listener;
    this.own = new TabChannel(tabName(path, this.id), (message) => this.receive(message));
    this.common = new TabChannel(ownerName(path), ({ ping, isAlive }) => {
      if (isAlive) this.unansweredPings = 0;
      if (ping) listener.onPing(ping.isVisible === true);
    });
    this.joined = holdLock(tabName(path, this.id), this.presence.signal);
  }

  ping(isVisible: boolean): void {
    this.unansweredPings++;
    this.common.post({ ping: { tab: this.id, isVisible } });
  }

  answerPing(): void {
    this.common.post({ isAlive: true });
  }

  leave(): void {
    this.presence.abort();
    this.common.close();
    this.own.close();
  }

  private receive({ welcome, answer, event }: TabMessage): void {
    this.unansweredPings = 0;
    if (event) this.listener.onEvent(event);
    if (answer) {
      this.awaited.get(answer.id)?.(answer.response);
      this.awaited.delete(answer.id);
    }
    if (welcome === undefined || welcome === this.owner) return;
    this.owner = welcome;
    this.awaited.clear();
    this.listener.onOwner(
      (request) =>
        new Promise((resolve) => {
          const id = ++this.callCount;
          this.awaited.set(id, resolve);
          this.own.post({ call: { owner: welcome, id, request } });
        }),
    );
  }
}
