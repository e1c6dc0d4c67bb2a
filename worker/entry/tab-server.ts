// The owner's side of wire/protocols/tabs.ts.

import { RequestParcel } from '../../wire/messages/request.js';
import { onLockFreed, randomId } from '../../wire/protocols/locks.js';
import { ownerName, TabChannel, type TabMessage, tabName } from '../../wire/protocols/tabs.js';
import { Connection } from '../engine/connection.js';
import type { Engine } from '../engine/engine.js';

/**
 * A tab says whether it wants events as soon as it finds a new owner. Until then it gets them, because another tab's
 * write may arrive first.
 */
function observing(connection: Connection): Connection {
  connection.call(RequestParcel.encode({ observe: true }));
  return connection;
}

/** Serves an engine to the other tabs that use its path. */
export class TabServer {
  private readonly id = randomId();
  private readonly engine: Engine;
  private readonly path: string;
  private readonly ownTab: string | undefined;
  /** Aborted if the engine loses its files. Its answers then mean nothing, and the tabs ask the next owner. */
  private readonly term: AbortSignal;
  private readonly common: TabChannel;
  private readonly channels = new Map<string, TabChannel>();
  private readonly answering = new Set<Promise<void>>();
  private readonly serving = new AbortController();

  private constructor(term: AbortSignal, engine: Engine, path: string, ownTab: string | undefined) {
    this.term = term;
    this.engine = engine;
    this.path = path;
    this.ownTab = ownTab;
    this.common = new TabChannel(ownerName(path), ({ ping }) => ping && this.welcome(ping.tab));
  }

  static async start(
    term: AbortSignal,
    engine: Engine,
    own: Connection,
    path: string,
    ownTab?: string,
  ): Promise<TabServer> {
    observing(own);
    // The channel opens first, so a tab that joins now is either listed here or heard there.
    const server = new TabServer(term, engine, path, ownTab);
    const { held = [] } = await navigator.locks.query();
    const prefix = tabName(path, '');
    for (const { name } of held) if (name?.startsWith(prefix)) server.welcome(name.slice(prefix.length));
    return server;
  }

  /** Answers the calls that have begun. The tabs send the others to the next owner. */
  async close(): Promise<void> {
    this.serving.abort();
    this.common.close();
    await Promise.all(this.answering);
    for (const channel of this.channels.values()) channel.close();
  }

  private welcome(tab: string): void {
    if (tab !== this.ownTab) (this.channels.get(tab) ?? this.admit(tab)).post({ welcome: this.id });
  }

  private admit(tab: string): TabChannel {
    const { signal } = this.serving;
    const name = tabName(this.path, tab);
    const connection = observing(new Connection(this.engine, (event) => channel.post({ event })));
    const channel: TabChannel = new TabChannel(name, ({ call }: TabMessage) => {
      if (call?.owner !== this.id || signal.aborted) return;
      const answering: Promise<void> = Promise.resolve(connection.call(call.request)).then((response) => {
        this.answering.delete(answering);
        if (!this.term.aborted) channel.post({ answer: { id: call.id, response } });
      });
      this.answering.add(answering);
    });
    this.channels.set(tab, channel);
    onLockFreed(name, signal, () => {
      this.channels.delete(tab);
      channel.close();
      connection.close();
    });
    return channel;
  }
}
