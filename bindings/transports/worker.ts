import { type Endpoint, type Remote, transfer, wrap } from 'comlink';
import { type Door, type OpenOptions, TRANSFER_BYTES } from '../../wire/door.js';
import type { BrowserDoor } from '../../wire/engine-script.js';
import { AppSearchError, messageOf, toAppSearchError } from '../../wire/errors.js';
import { type Request, RequestParcel } from '../../wire/messages/request.js';
import { readResponse } from '../../wire/messages/response.js';
import type { PackMessage } from '../../wire/packs.js';
import { bytesOf, isBytes } from '../../wire/parcel/format.js';
import { packText } from './packs.js';
import type { EventListener, LocalEngine } from './transport.js';

/** A running worker of either runtime. */
export interface WorkerHandle {
  endpoint: Endpoint;
  /** Calls back when the worker has failed or ended. */
  onDeath(listener: (error: AppSearchError) => void): void;
  /** Whether the worker should keep a Node program running. */
  keepAlive?(isNeeded: boolean): void;
  terminate(): Promise<void>;
}

/** Under Jest a worker's bytes arrive in another realm, and the caller's would be no instances of `Uint8Array`. */
function inOwnRealm<T>(value: T): T {
  return value instanceof Uint8Array || !isBytes(value) ? value : (bytesOf(value) as T);
}

/** Comlink never settles the calls of a dead worker, so this keeps track of them. */
export class WorkerTransport implements LocalEngine {
  private readonly worker: WorkerHandle;
  private readonly door: Remote<BrowserDoor>;
  /** Each property access on a comlink proxy makes a new proxy, so the hot one is kept. */
  private readonly post: Remote<Door>['call'];
  private readonly pending = new Set<(error: AppSearchError) => void>();
  private failure: AppSearchError | undefined;

  constructor(worker: WorkerHandle, onEvent: EventListener) {
    this.worker = worker;
    this.door = wrap<BrowserDoor>(worker.endpoint);
    this.post = this.door.call;
    worker.endpoint.addEventListener('message', (event) => {
      const { data } = event as MessageEvent<Uint8Array | PackMessage | undefined>;
      if (isBytes(data)) onEvent(data);
      else if (data?.pack) this.supply(data.pack);
    });
    worker.onDeath((error) => this.fail(error));
    worker.keepAlive?.(false);
  }

  get isBroken(): boolean {
    return this.failure !== undefined;
  }

  async open(path: string | undefined, options?: OpenOptions): Promise<this> {
    try {
      readResponse(await this.track(() => this.door.open(path, options)));
      return this;
    } catch (error) {
      this.fail(toAppSearchError(error));
      await this.terminate();
      throw error;
    }
  }

  call(request: Request): Promise<Uint8Array> {
    return this.track(() => {
      const parcel = RequestParcel.encode(request);
      return this.post(parcel.length < TRANSFER_BYTES ? parcel : transfer(parcel, [parcel.buffer]));
    });
  }

  send(parcel: Uint8Array): Promise<Uint8Array> {
    return this.track(() => this.post(parcel));
  }

  onDeath(listener: (error: AppSearchError) => void): void {
    if (this.failure) listener(this.failure);
    else this.worker.onDeath(listener);
  }

  whenFilesAreLost(): Promise<void> {
    return this.door.whenFilesAreLost();
  }

  async close(): Promise<void> {
    if (!this.failure) await this.track(() => this.door.close()).catch(() => {});
    await this.terminate();
  }

  async terminate(): Promise<void> {
    this.fail(new AppSearchError('UNAVAILABLE', 'The session is closed'));
    this.worker.keepAlive?.(true);
    await this.worker.terminate();
  }

  private async supply(pack: string): Promise<void> {
    const answer: PackMessage = await packText(pack).then(
      (text) => ({ pack, text }),
      (error) => ({ pack, problem: messageOf(error) }),
    );
    this.worker.endpoint.postMessage(answer);
  }

  private track<T>(start: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const call = start();
      if (this.pending.add(reject).size === 1) this.worker.keepAlive?.(true);
      const settle = (): void => {
        if (this.pending.delete(reject) && this.pending.size === 0) this.worker.keepAlive?.(false);
      };
      call.then(
        (value) => {
          settle();
          resolve(inOwnRealm(value));
        },
        (error) => {
          settle();
          reject(toAppSearchError(error));
        },
      );
    });
  }

  private fail(error: AppSearchError): void {
    this.failure ??= error;
    for (const reject of this.pending) reject(this.failure);
    this.pending.clear();
  }
}
