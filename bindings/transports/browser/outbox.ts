import type { AppSearchError } from '../../../wire/errors.js';
import { isWrite, type Request, RequestParcel } from '../../../wire/messages/request.js';
import { randomId } from '../../../wire/protocols/locks.js';

/** The way to one owner. If that owner goes, its promises may reject or never settle. */
export type RouteToOwner = (parcel: Uint8Array) => Promise<Uint8Array>;

/** The journal remembers a writer's last eight writes, so each of these can be sent again and apply once. */
const MAX_PUTS_IN_FLIGHT = 4;

interface Letter {
  parcel: Uint8Array;
  /** The share of the window that it takes. */
  weight: number;
  resolve(response: Uint8Array): void;
  reject(error: AppSearchError): void;
}

/**
 * Writes other than puts travel alone. One that changed nothing has no receipt, and would run again after the writes
 * that followed it: a `remove` that found nothing would then take a document that was put later.
 */
function weightOf(request: Request): number {
  if (!isWrite(request)) return 0;
  return request.put ? 1 : MAX_PUTS_IN_FLIGHT;
}

/** Keeps each request until it is answered, and sends the unanswered ones, in order, to every new owner. */
export class Outbox {
  private readonly writer = randomId();
  private writeCount = 0;
  private route: RouteToOwner | undefined;
  private readonly sent = new Set<Letter>();
  private sentWeight = 0;
  /** A queue in two stacks, since `shift` is slow on long arrays: `next` is in reverse order. */
  private next: Letter[] = [];
  private later: Letter[] = [];

  get isEmpty(): boolean {
    return this.sent.size + this.next.length + this.later.length === 0;
  }

  add(request: Request): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const weight = weightOf(request);
      const writeId = { writer: this.writer, number: weight && ++this.writeCount };
      const parcel = RequestParcel.encode(weight ? { ...request, writeId } : request);
      this.later.push({ parcel, weight, resolve, reject });
      this.advance();
    });
  }

  /** Without a route, requests wait, and answers to those already sent still count. */
  connect(route: RouteToOwner | undefined): void {
    this.route = route;
    for (const letter of this.sent) this.transmit(letter);
    this.advance();
  }

  rejectAll(error: AppSearchError): void {
    for (const letter of [...this.sent, ...this.next.reverse(), ...this.later]) letter.reject(error);
    this.sent.clear();
    this.sentWeight = 0;
    this.next = [];
    this.later = [];
  }

  private advance(): void {
    while (this.route) {
      if (this.next.length === 0) [this.next, this.later] = [this.later.reverse(), this.next];
      const letter = this.next.at(-1);
      if (!letter || this.sentWeight + letter.weight > MAX_PUTS_IN_FLIGHT) return;
      this.next.pop();
      this.sent.add(letter);
      this.sentWeight += letter.weight;
      this.transmit(letter);
    }
  }

  private transmit(letter: Letter): void {
    this.route?.(letter.parcel).then(
      (response) => {
        if (!this.sent.delete(letter)) return;
        this.sentWeight -= letter.weight;
        letter.resolve(response);
        this.advance();
      },
      () => {},
    );
  }
}
