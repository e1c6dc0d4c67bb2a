// Who may see and store what. A local caller is whichever package it says it is; a platform host proves each one.
import { AppSearchError, quote } from '../../wire/errors.js';
import type { ChangeEvent } from '../../wire/messages/response.js';
import { getOwn } from '../../wire/parcel/types.js';
import { NOT_FOUND } from '../core/exports.js';
import type { Admission } from '../database/writes.js';
import type { SearchIndex } from '../index/search-index.js';
import type { Schema } from '../schema/schema.js';

export interface Quota {
  /** Over all of a package's databases. */
  maxDocuments: number;
  maxDocumentBytes: number;
  maxDatabases: number;
}

export interface Identity {
  packageName: string;
  /** In lower case. */
  certificate: string;
  isSystem: boolean;
  quota: Quota;
}

export function isForeign(identity: Identity | undefined, owner: string): identity is Identity {
  return identity !== undefined && identity.packageName !== owner;
}

/** Whether another package may read a type. */
export function isShared(schema: Schema, type: string, { packageName, certificate, isSystem }: Identity): boolean {
  if (!schema.type(type)) return false;
  const { displayedBySystem = true, visibleToPackages = [] } = getOwn(schema.definition.visibility, type) ?? {};
  return (
    (isSystem && displayedBySystem) ||
    visibleToPackages.some(
      (grant) => grant.packageName === packageName && grant.sha256Certificate.toLowerCase() === certificate,
    )
  );
}

/** What a caller may hear of a change. `schemas` are those before and after it. */
export function eventSeenBy(
  identity: Identity | undefined,
  event: ChangeEvent,
  schemas: Schema[],
): ChangeEvent | undefined {
  if (!isForeign(identity, event.packageName)) return event;
  // A grant that was just taken back shows no documents, but its holder learns that the type is gone.
  const deciding = event.ids ? schemas.slice(-1) : schemas;
  const canSee = (type: string): boolean => deciding.some((schema) => isShared(schema, type, identity));
  if (!event.schemaTypes) return canSee(event.schemaType ?? '') ? event : undefined;
  const schemaTypes = event.schemaTypes.filter(canSee);
  return schemaTypes.length > 0 ? { ...event, schemaTypes } : undefined;
}

/** For one batch into `index`. `elsewhere` counts the documents in the package's other databases. */
export function admissionUnder(
  { maxDocuments, maxDocumentBytes }: Quota,
  index: SearchIndex,
  elsewhere: number,
): Admission {
  const added = new Set<string>();
  const room = maxDocuments - elsewhere - index.core.exports.liveCount();
  return ({ size, namespace, id }) => {
    const refuse = (reason: string): AppSearchError =>
      new AppSearchError('OUT_OF_SPACE', `Document ${quote(id)}: ${reason}`);
    if (size > maxDocumentBytes) return refuse(`it has ${size} bytes, and this host's limit is ${maxDocumentBytes}`);
    const key = `${namespace.length} ${namespace}${id}`;
    if (added.has(key) || index.catalog.find(namespace, id) !== NOT_FOUND) return undefined;
    if (added.size >= room) return refuse(`the package has reached this host's limit of ${maxDocuments} documents`);
    added.add(key);
    return undefined;
  };
}
