// How the tabs of an origin share the databases under one path.
//
// All tabs queue for the owner lock, and the engine of the one that holds it opens the files. Each tab also holds a
// lock and has a channel under its own id: the owner finds the tabs by their locks and serves each on its channel.
// Tabs may run different releases, so these names never change, and every message is a parcel.
import { type Decoded, defineParcel } from '../parcel/codec.js';
import * as t from '../parcel/types.js';

/** Of the owner lock, and of the channel that all tabs hear. */
export const ownerName = (path: string): string => `fondant-search:owner:${path}`;

/** Of one tab's lock and channel. A canonical path has no backslash. */
export const tabName = (path: string, tab: string): string => `fondant-search:tab:${path}\\${tab}`;

/** A tab looks for the owner. If it is visible, hidden tabs let it go first: browsers suspend those. */
const Ping = defineParcel({ tab: [1, t.string, 'required'], isVisible: [2, t.boolean] });

/** An engine ignores what is addressed to another, since the tab will send that again in its proper order. */
const Call = defineParcel({
  owner: [1, t.string, 'required'],
  id: [2, t.float64, 'required'],
  request: [3, t.bytes, 'required'],
});

const Answer = defineParcel({ id: [1, t.float64, 'required'], response: [2, t.bytes, 'required'] });

const TabParcel = defineParcel({
  // On the common channel.
  ping: [1, Ping],
  /** From the owner's page, whose engine may be too busy to answer a ping. */
  isAlive: [2, t.boolean],

  // On a tab's channel.
  /** The id of the engine that now serves this tab. */
  welcome: [3, t.string],
  call: [4, Call],
  answer: [5, Answer],
  event: [6, t.bytes],
});

export type TabMessage = Decoded<typeof TabParcel>;

export class TabChannel {
  private channel: BroadcastChannel | undefined;

  constructor(name: string, listener: (message: TabMessage) => void) {
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = ({ data }) => listener(TabParcel.decode(data));
  }

  /** Does nothing once the channel is closed. */
  post(message: TabMessage): void {
    this.channel?.postMessage(TabParcel.encode(message));
  }

  close(): void {
    this.channel?.close();
    this.channel = undefined;
  }
}
