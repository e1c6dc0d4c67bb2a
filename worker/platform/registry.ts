// Which key each package belongs to: the first that used its name. The certificate lies in the package's folder.
import { createPublicKey, verify } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { AppSearchError, invalidArgument, quote } from '../../wire/errors.js';
import { checkName, folderName } from '../../wire/folders.js';
import type { Decoded } from '../../wire/parcel/codec.js';
import { certificateOf, type ProofParcel, textToSign } from '../../wire/protocols/platform.js';
import { syncFolders } from '../storage/node.js';
import { attempt } from '../storage/node-file.js';

/** Returns the certificate of the key that signed `nonce`. */
export function verifyProof(proof: Decoded<typeof ProofParcel>, nonce: Uint8Array): string {
  try {
    const key = createPublicKey({ key: Buffer.from(proof.publicKey), type: 'spki', format: 'der' });
    const certificate = certificateOf(key);
    if (verify(null, textToSign(nonce, proof.packageName), key, proof.signature)) return certificate;
  } catch {
    // A key that cannot be read proves as little as a wrong signature.
  }
  throw new AppSearchError('SECURITY_ERROR', 'The challenge was not signed with the Ed25519 key that was given');
}

/** Throws unless the package is this key's. A new name becomes so, durably, before this returns. */
export function claimPackage(root: string, packageName: string, certificate: string): void {
  if (packageName === '') throw invalidArgument('packageName must not be empty');
  checkName('packageName', packageName);
  const folder = folderName('package', packageName);
  const path = join(root, folder, 'certificate');
  const owner = readCertificate(path);
  if (owner === undefined) {
    writeCertificate(path, certificate);
    syncFolders(root, [folder]);
  } else if (owner !== certificate) {
    throw new AppSearchError('SECURITY_ERROR', `The package ${quote(packageName)} belongs to another key`);
  }
}

function readCertificate(path: string): string | undefined {
  return attempt(path, 'read', () => {
    if (!fs.statSync(path, { throwIfNoEntry: false })) return undefined;
    const text = fs.readFileSync(path, 'latin1').trim();
    if (!/^[0-9a-f]{64}$/.test(text)) throw new Error('it is damaged');
    return text;
  });
}

function writeCertificate(path: string, certificate: string): void {
  attempt(path, 'write', () => {
    fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const descriptor = fs.openSync(`${path}.new`, 'w', 0o600);
    try {
      fs.writeFileSync(descriptor, `${certificate}\n`);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(`${path}.new`, path);
  });
}
