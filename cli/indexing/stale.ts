// Removes what an earlier run made from this input, and this run did not.
import type { AppSearchSession, GenericDocument } from '../../bindings/index.js';
import { allDocuments } from '../database.js';
import { at } from '../errors.js';
import { formatOf, isPage } from '../input/formats.js';
import type { Sources } from '../input/sources.js';
import { isReserved, ORIGIN } from '../schema/reserved.js';
import type { Inspection } from './inspect.js';

interface StaleOptions {
  prune?: boolean;
  namespace?: string;
  note(message: string): void;
}

/** Numbered rows past the end of a file, and all that came from a file that has left its folder. Returns how many. */
export async function removeStale(
  session: AppSearchSession,
  sources: Sources,
  { chosen, chosenCount, sparedIds, unidentified }: Inspection,
  { prune, namespace, note }: StaleOptions,
): Promise<number> {
  if (prune && unidentified) {
    note(at(unidentified, '--prune was not applied, since any stored document may be that of this invalid record'));
  }
  const isPruning = prune && !unidentified && chosenCount > 0;
  const stale = new Map<string, string[]>();
  for await (const document of allDocuments(session, { filterNamespaces: namespace ? [namespace] : [] })) {
    if (chosen.get(document.namespace)?.get(document.id) || sparedIds.has(document.id)) continue;
    if (!isPruning && !isStale(document, sources, chosen.has(document.namespace))) continue;
    const ids = stale.get(document.namespace) ?? [];
    ids.push(document.id);
    stale.set(document.namespace, ids);
  }
  let count = 0;
  for (const [namespace, ids] of stale) count += (await session.remove({ namespace, ids })).successes.size;
  return count;
}

function isStale(document: GenericDocument, sources: Sources, isInWrittenNamespace: boolean): boolean {
  const { id, properties } = document;
  const origin = document.getPropertyString(ORIGIN);
  if (origin) return sources.isGone(origin);
  const names = Object.keys(properties).filter((name) => !isReserved(name));
  const isPageDocument = names.sort().join() === 'text,title' && isPage(formatOf(id));
  const file = isPageDocument ? id : /^(.*)#\d+$/s.exec(id)?.[1];
  return file !== undefined && (sources.isGone(file) || (isInWrittenNamespace && sources.hasMade(id)));
}
