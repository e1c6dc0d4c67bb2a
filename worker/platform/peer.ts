// One client of a platform host. Whatever it sends or fails to read, it costs bounded memory and ends only itself.
import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { AppSearchError } from '../../wire/errors.js';
import { type Request, RequestParcel } from '../../wire/messages/request.js';
import { errorResponse, ResponseParcel } from '../../wire/messages/response.js';
import { after } from '../../wire/node-timer.js';
import {
  ChallengeParcel,
  MAX_GREETING_BYTES,
  MAX_REQUEST_BYTES,
  NONCE_BYTES,
  ProofParcel,
} from '../../wire/protocols/platform.js';
import { FrameReader, NO_CALL, type SocketFrame, writeFrame } from '../../wire/protocols/socket-frames.js';
import type { Identity } from '../engine/access.js';
import { Connection } from '../engine/connection.js';
import type { Engine } from '../engine/engine.js';
import { pause } from '../pacer.js';
import { verifyProof } from './registry.js';

/** Past any of these three, the host reads no further requests until it has caught up. */
const PAUSE_AT_UNSENT_BYTES = 1 << 20;
const PAUSE_AT_WAITING_BYTES = 16 << 20;
const PAUSE_AT_WAITING_STEPS = 3;
/** Events, and answers to requests that were already read, come all the same. Past these the connection ends. */
const MAX_UNSENT_EVENT_BYTES = 16 << 20;
const MAX_UNSENT_BYTES = 256 << 20;
/** The longest that one client's burst of requests keeps the others waiting. */
const TURN_MS = 4;

/** What all connections of one package share. */
export interface Account {
  identity: Identity;
  requestsInFlight: number;
}

export interface PeerHost {
  engine: Engine;
  maxRequestsInFlight: number;
  stallTimeoutMillis: number;
  /** Throws if the package is another key's. */
  admit(packageName: string, certificate: string): Account;
}

/** Refusing one of these would leave a call half done, so they wait for room instead. */
function isStep({ put, stage, close, observe }: Request): boolean {
  return (put?.part ?? stage ?? close ?? observe) !== undefined;
}

export class Peer {
  private readonly socket: Socket;
  private readonly host: PeerHost;
  private readonly reader = new FrameReader(MAX_GREETING_BYTES);
  private readonly nonce = randomBytes(NONCE_BYTES);
  private client: { account: Account; connection: Connection } | undefined;
  private readonly waiting = new Set<Promise<void>>();
  private waitingBytes = 0;
  private waitingSteps = 0;
  private unsentEventBytes = 0;
  private isEnding = false;

  constructor(socket: Socket, host: PeerHost) {
    this.socket = socket;
    this.host = host;
    const cancelProofDeadline = after(host.stallTimeoutMillis, () => this.endIf(() => !this.client));
    socket.setTimeout(host.stallTimeoutMillis).on('timeout', () => this.endIfStalled());
    socket.on('data', (chunk: Buffer) => {
      this.reader.push(chunk);
      this.serve();
    });
    socket.on('drain', () => this.serve());
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      cancelProofDeadline();
      // A request that is still waiting may yet stage documents.
      this.finish().then(() => this.client?.connection.close());
    });
    this.send(NO_CALL, ChallengeParcel.encode({ nonce: this.nonce }));
  }

  /** Takes no more requests, and resolves once those under way are answered. */
  async finish(): Promise<void> {
    this.isEnding = true;
    await Promise.all(this.waiting);
  }

  private get hasRoom(): boolean {
    return (
      !this.isEnding &&
      !this.socket.destroyed &&
      this.socket.writableLength < PAUSE_AT_UNSENT_BYTES &&
      this.waitingBytes < PAUSE_AT_WAITING_BYTES &&
      this.waitingSteps < PAUSE_AT_WAITING_STEPS
    );
  }

  /** Serves the frames that have come, and reads on only if it has got through them. */
  private serve(): void {
    const turnEnd = performance.now() + TURN_MS;
    try {
      while (this.hasRoom) {
        if (performance.now() > turnEnd) {
          pause().then(() => this.serve());
          break;
        }
        const frame = this.reader.next();
        if (!frame) return void this.socket.resume();
        if (this.client) this.answer(frame, this.client.account, this.client.connection);
        else this.greet(frame.parcel);
      }
      this.socket.pause();
    } catch {
      // After a frame that is too long or is no parcel, nothing else on this stream can be trusted.
      this.socket.destroy();
    }
  }

  private greet(parcel: Uint8Array): void {
    const proof = ProofParcel.decode(parcel);
    try {
      const account = this.host.admit(proof.packageName, verifyProof(proof, this.nonce));
      const connection = new Connection(this.host.engine, (event) => this.sendEvent(event), account.identity);
      this.client = { account, connection };
      this.reader.maxParcelBytes = MAX_REQUEST_BYTES;
      this.send(NO_CALL, ResponseParcel.encode({}));
    } catch (error) {
      this.isEnding = true;
      this.send(NO_CALL, errorResponse(error), () => this.socket.destroy());
    }
  }

  private answer({ tag, parcel }: SocketFrame, account: Account, connection: Connection): void {
    const request = RequestParcel.decode(parcel);
    const steps = Number(isStep(request));
    const limit = this.host.maxRequestsInFlight;
    const response =
      steps === 0 && account.requestsInFlight >= limit
        ? errorResponse(new AppSearchError('RATE_LIMITED', `This host allows a package ${limit} requests in flight`))
        : connection.answer(request);
    if (!(response instanceof Promise)) {
      this.send(tag, response);
      return;
    }
    const count = (sign: 1 | -1): void => {
      account.requestsInFlight += sign * (1 - steps);
      this.waitingSteps += sign * steps;
      this.waitingBytes += sign * parcel.length;
    };
    count(1);
    const answered: Promise<void> = response.then((bytes) => {
      const wasFull = !this.hasRoom;
      count(-1);
      this.waiting.delete(answered);
      this.send(tag, bytes);
      if (wasFull) this.serve();
    });
    this.waiting.add(answered);
  }

  private sendEvent(parcel: Uint8Array): void {
    if (this.unsentEventBytes > MAX_UNSENT_EVENT_BYTES) this.socket.destroy();
    this.unsentEventBytes += parcel.length;
    this.send(NO_CALL, parcel, () => {
      this.unsentEventBytes -= parcel.length;
    });
  }

  private send(tag: number, parcel: Uint8Array, onSent?: () => void): void {
    if (this.socket.writableLength > MAX_UNSENT_BYTES) this.socket.destroy();
    if (this.socket.writable) writeFrame(this.socket, tag, parcel, onSent);
  }

  /** An idle client may stay for good, but not one that stops within a frame or leaves its answers unread. */
  private endIfStalled(): void {
    const { socket, reader } = this;
    const { bytesRead, writableLength } = socket;
    if (writableLength > 0) this.endIf(() => socket.writableLength >= writableLength);
    else if (reader.isMidFrame && !socket.isPaused()) this.endIf(() => socket.bytesRead === bytesRead);
  }

  /** Gives the socket one more turn first, in case it was the host that was busy. */
  private endIf(isStalled: () => boolean): void {
    after(1, () => isStalled() && this.socket.destroy());
  }
}
