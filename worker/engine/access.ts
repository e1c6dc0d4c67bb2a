// Who may see what. A local caller is whichever package it says it is; a platform host proves each one.
import type { ChangeEvent } from '../../wire/messages/response.js';
import { getOwn } from '../../wire/parcel/types.js';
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
