import { type KeyObject, sign } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import { AppSearchError, messageOf } from '../../wire/errors.js';
import { readResponse } from '../../wire/messages/response.js';
import { after } from '../../wire/node-timer.js';
import {
  ChallengeParcel,
  MAX_GREETING_BYTES,
  NONCE_BYTES,
  ProofParcel,
  publicKeyBytes,
  textToSign,
} from '../../wire/protocols/platform.js';
import { FrameReader, NO_CALL, type SocketFrame, writeFrame } from '../../wire/protocols/socket-frames.js';
import type { EventListener } from '../transports/transport.js';

/** Whatever listens on the socket may be no host at all, and never speak. */
const GREETING_TIMEOUT_MS = 30_000;
const MAX_TAG = 2 ** 30;

export interface Credentials {
  address: string;
  packageName: string;
  privateKey: KeyObject;
}

interface Call {
  resolve(response: Uint8Array): void;
  reject(error: AppSearchError): void;
}

/** One connection to a host. Requests may be sent at once: they wait, in order, until the key is proved. */
export class HostConnection {
  /** Set when the connection has ended. */
  failure: AppSearchError | undefined;
  private readonly credentials: Credentials;
  private readonly onEvent: EventListener;
  private readonly onEnd: () => void;
  private readonly socket: Socket;
  private readonly reader = new FrameReader(MAX_GREETING_BYTES);
  private readonly calls = new Map<number, Call>();
  private readonly cancelDeadline: () => void;
  private stage: 'connecting' | 'proving' | 'ready' = 'connecting';
  private unsent: SocketFrame[] = [];
  private lastTag = NO_CALL;

  constructor(credentials: Credentials, onEvent: EventListener, onEnd: () => void) {
    this.credentials = credentials;
    this.onEvent = onEvent;
    this.onEnd = onEnd;
    this.socket = connect({ path: credentials.address }).unref();
    this.socket.on('data', (chunk: Buffer) => this.receive(chunk));
    this.socket.on('error', (error) => this.end(this.unavailable(messageOf(error))));
    this.socket.on('end', () => this.end(this.unavailable('it closed the connection')));
    this.cancelDeadline = after(GREETING_TIMEOUT_MS, () => this.end(this.unavailable('it does not answer')));
  }

  /** The program keeps running while a call is unanswered, and no longer. */
  call(parcel: Uint8Array): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.lastTag = (this.lastTag % MAX_TAG) + 1;
      if (this.calls.set(this.lastTag, { resolve, reject }).size === 1) this.socket.ref();
      if (this.stage === 'ready') writeFrame(this.socket, this.lastTag, parcel);
      else this.unsent.push({ tag: this.lastTag, parcel });
    });
  }

  end(failure: AppSearchError): void {
    if (this.failure) return;
    this.failure = failure;
    this.cancelDeadline();
    this.socket.destroy();
    for (const { reject } of this.calls.values()) reject(failure);
    this.calls.clear();
    this.onEnd();
  }

  private receive(chunk: Buffer): void {
    this.reader.push(chunk);
    try {
      for (let frame = this.reader.next(); frame && !this.failure; frame = this.reader.next()) {
        if (this.stage === 'connecting') this.prove(frame.parcel);
        else if (this.stage === 'proving') this.begin(frame.parcel);
        else if (frame.tag === NO_CALL) this.onEvent(frame.parcel);
        else this.settle(frame);
      }
    } catch (error) {
      this.end(this.unavailable(`it does not speak like a host (${messageOf(error)})`));
    }
  }

  private prove(challenge: Uint8Array): void {
    const { packageName, privateKey } = this.credentials;
    const { nonce } = ChallengeParcel.decode(challenge);
    if (nonce.length !== NONCE_BYTES) throw new Error(`its challenge has ${nonce.length} bytes`);
    const publicKey = publicKeyBytes(privateKey, 'privateKey');
    const signature = sign(null, textToSign(nonce, packageName), privateKey);
    writeFrame(this.socket, NO_CALL, ProofParcel.encode({ packageName, publicKey, signature }));
    this.stage = 'proving';
  }

  private begin(verdict: Uint8Array): void {
    try {
      readResponse(verdict);
    } catch (refusal) {
      this.end(refusal as AppSearchError);
      return;
    }
    this.cancelDeadline();
    this.stage = 'ready';
    this.reader.maxParcelBytes = Infinity;
    for (const { tag, parcel } of this.unsent) writeFrame(this.socket, tag, parcel);
    this.unsent = [];
  }

  private settle({ tag, parcel }: SocketFrame): void {
    this.calls.get(tag)?.resolve(parcel);
    if (this.calls.delete(tag) && this.calls.size === 0) this.socket.unref();
  }

  private unavailable(reason: string): AppSearchError {
    return new AppSearchError('UNAVAILABLE', `The host at ${this.credentials.address} is unavailable: ${reason}`);
  }
}
