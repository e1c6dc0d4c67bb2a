// How a platform host and its clients begin. On a new connection, all under the tag of no call:
//
//     host: a challenge     client: a proof     host: a response, which is empty or an error
//
// After that the client sends requests, and the host their responses and change events.
import { createHash, createPublicKey, KeyObject } from 'node:crypto';
import { resolve } from 'node:path';
import { describe, invalidArgument, quote } from '../errors.js';
import { defineParcel } from '../parcel/codec.js';
import * as t from '../parcel/types.js';

export const ChallengeParcel = defineParcel({ nonce: [1, t.bytes, 'required'] });

export const ProofParcel = defineParcel({
  packageName: [1, t.identifier, 'required'],
  /** SPKI, DER. */
  publicKey: [2, t.bytes, 'required'],
  signature: [3, t.bytes, 'required'],
});

export const NONCE_BYTES = 32;
/** Of a challenge or a proof. Whoever has proved nothing gets little memory. */
export const MAX_GREETING_BYTES = 4096;
/** Twice the largest document. */
export const MAX_REQUEST_BYTES = 32 << 20;

/** What a host allows each package. */
export interface HostLimits {
  /** Over all of its databases; more get OUT_OF_SPACE. Default: 1,000,000. */
  maxDocuments: number;
  /** Of one document as it is stored; a larger one gets OUT_OF_SPACE. Default: 1 MiB. */
  maxDocumentBytes: number;
  /** Calls that wait for the host at one time, over all of its sessions; more get RATE_LIMITED. Default: 1,024. */
  maxRequestsInFlight: number;
  /** Opening one more gets OUT_OF_SPACE. Default: 100. */
  maxDatabases: number;
}

/** The context keeps a host from having a client sign anything that means something elsewhere. */
export function textToSign(nonce: Uint8Array, packageName: string): Uint8Array {
  return Buffer.concat([Buffer.from('fondant-search platform proof 1\0'), nonce, Buffer.from(packageName)]);
}

/** The public half of a public or private key, as SPKI in DER. `what` names the key in an error. */
export function publicKeyBytes(key: unknown, what: string): Uint8Array {
  if (!(key instanceof KeyObject) || key.asymmetricKeyType !== 'ed25519') {
    // A string may be a private key in PEM, which has no place in a message.
    const given = typeof key === 'string' ? 'a string' : describe(key);
    const kind = key instanceof KeyObject ? `a key of type ${key.asymmetricKeyType ?? key.type}` : given;
    throw invalidArgument(`${what} must be an Ed25519 KeyObject of node:crypto, not ${kind}`);
  }
  return (key.type === 'private' ? createPublicKey(key) : key).export({ type: 'spki', format: 'der' });
}

/** The certificate that names a public or private Ed25519 key: the SHA-256 of the public key (SPKI, DER), in hex. */
export function certificateOf(key: KeyObject): string {
  return createHash('sha256').update(publicKeyBytes(key, 'The key')).digest('hex');
}

/** An absolute path or a pipe's name, so that Node cannot take it for a port or for a socket without a file. */
export function socketAddress(socket: string): string {
  if (socket === '' || socket.includes('\0')) throw invalidArgument(`socket must be a path, not ${quote(socket)}`);
  if (process.platform === 'win32') {
    return /^\\\\[.?]\\pipe\\/.test(socket) ? socket : `\\\\.\\pipe\\${resolve(socket)}`;
  }
  const path = resolve(socket);
  const limit = process.platform === 'linux' ? 107 : 103;
  const length = Buffer.byteLength(path);
  // Node would cut it short in silence, and so use another file.
  if (length <= limit) return path;
  throw invalidArgument(`The socket path ${quote(path)} has ${length} bytes, and this system's limit is ${limit}`);
}
