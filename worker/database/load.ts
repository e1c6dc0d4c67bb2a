// From files to an index: the checkpoint if it is sound, then the rest of the journal.
import { AppSearchError } from '../../wire/errors.js';
import type { RecoveryInfo } from '../../wire/messages/response.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import { Batch } from '../documents/batch.js';
import { findProblem } from '../documents/check.js';
import { loadCheckpoint } from '../index/checkpoint.js';
import { apply, expand, type PlainEntry } from '../index/entries.js';
import { MergeRatio } from '../index/merger.js';
import { type IndexSettings, SearchIndex } from '../index/search-index.js';
import { pause } from '../pacer.js';
import { languagesOf } from '../schema/schema.js';
import { copyFile, type DatabaseFiles } from '../storage/database-files.js';
import { loadLanguages } from '../text/languages.js';

/** With a `report`, damage is noted there and skipped. Without one it is an error. */
export async function loadIndex(
  files: DatabaseFiles,
  settings: IndexSettings,
  report?: RecoveryInfo,
): Promise<SearchIndex> {
  if (!report) files.checkManifest();
  const journal = files.openJournal();
  const index =
    (await loadCheckpoint(files.checkpointFile, journal, files.framer, settings)) ??
    (await SearchIndex.create(journal, settings));
  journal.length = index.checkpointedLength;
  const onDamage =
    report &&
    ((offset: number, byteLength: number) => report.damage.push({ file: journal.file.name, offset, byteLength }));
  let pausedAt = journal.length;
  for (const entry of journal.replay(files.syncedLength, onDamage)) {
    const { schema } = entry.record;
    if (schema) await loadLanguages(languagesOf(schema.schemas));
    if (report) applyWhatFits(index, expand(index, entry), report);
    else apply(index, expand(index, entry));
    if (journal.length - pausedAt < 128 << 10) continue;
    pausedAt = journal.length;
    await index.merger.merge(MergeRatio.InBulk);
    await pause();
  }
  await index.merger.settle();
  return index;
}

/** After a gap, a batch may rely on a schema that was lost with it. */
function applyWhatFits(index: SearchIndex, entry: PlainEntry, report: RecoveryInfo): void {
  const batch = entry.record.put && new Batch(entry.record.put.batch);
  if (batch && report.damage.length > 0) {
    batch.heads = batch.heads.filter((head) => {
      if (!findProblem(head, batch.legend, index.schema)) return true;
      report.lostDocuments.push({ namespace: head.namespace, id: head.id });
      return false;
    });
  }
  apply(index, entry, batch);
}

/** A checkpoint hides the damage in the records that it covers, but only for as long as it lasts. */
async function damageBefore(end: number, files: DatabaseFiles): Promise<RecoveryInfo['damage']> {
  const damage: RecoveryInfo['damage'] = [];
  const journal = files.openJournal();
  const onDamage = (offset: number, byteLength: number): void => {
    if (offset < end) damage.push({ file: journal.file.name, offset, byteLength });
  };
  for (const _ of journal.replay(end, onDamage)) {
    if (journal.length >= end) break;
    await pause();
  }
  return damage;
}

/**
 * Loads what is readable, checks every document, and removes from the index those that fail. If anything is damaged,
 * the journal is copied aside and the caller must rewrite the database from the index.
 */
export async function salvage(
  files: DatabaseFiles,
  settings: IndexSettings,
): Promise<{ index: SearchIndex; report: RecoveryInfo }> {
  const report: RecoveryInfo = { lostDocuments: [], damage: [], keptFiles: [] };
  const index = await loadIndex(files, settings, report);
  const { catalog, core, journal } = index;
  report.damage.unshift(...(await damageBefore(index.checkpointedLength, files)));
  core.documents.expire(Date.now());
  for (let doc = 0; doc < core.documents.count; doc++) {
    try {
      if (core.documents.isLive(doc)) catalog.body(doc);
    } catch (error) {
      if (!(error instanceof AppSearchError) || error.code !== 'IO_ERROR') throw error;
      report.lostDocuments.push(catalog.key(doc));
      const { offset, storedLength: byteLength } = core.documents.locate(doc);
      if (!report.damage.some((gap) => gap.offset <= offset && offset < gap.offset + gap.byteLength))
        report.damage.push({ file: journal.file.name, offset, byteLength });
      core.documents.remove(doc);
    }
  }
  report.lostDocuments = report.lostDocuments.filter(({ namespace, id }) => catalog.find(namespace, id) === NOT_FOUND);
  if (files.hasLostManifest) {
    report.damage.push({ file: files.manifest.file.name, offset: 0, byteLength: files.manifest.file.size() });
  }
  for (const file of report.damage.length === 0 ? [] : files.journalFiles.filter((candidate) => candidate.size() > 0)) {
    const [copy] = await files.storage.open(files.folder, [`damaged-${Date.now()}-${report.keptFiles.length + 1}`]);
    try {
      await copyFile(file, copy);
      copy.sync();
      report.keptFiles.push(copy.name);
    } finally {
      copy.close();
    }
  }
  return { index, report };
}
