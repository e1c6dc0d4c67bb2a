import { beforeAll, expect, test } from 'vitest';
import { Note, notes, Tag, textNote } from '../support/notes.js';
import { CRASHES, FAILURES, sweepCrashes, sweepFailures } from './faults.js';
import { flush, reopen, Workload, write } from './workload.js';

const withText = (text) => ({ ...Note, properties: { ...Note.properties, text } });
const exactNote = withText({ type: 'string', indexing: 'exactTerms' });
const requiredNote = withText({ type: 'string', indexing: 'prefixes', cardinality: 'required' });
const onUpgrade = (_from, _to, { id, properties }) => textNote(id, `${properties.text} cedar`);

const STEPS = [
  write('set the schema', (s) => s.setSchema({ schemas: [Note] })),
  write('put', (s) => s.put(notes(0, 12))),
  write('put more', (s) => s.put(notes(12, 12))),
  flush('flush', (s) => s.requestFlush()),
  write('replace', (s) => s.put(notes(3, 8, { seed: 1 }))),
  write('remove', (s) => s.remove({ ids: ['n1', 'n4'] })),
  write('report usage', (s) => s.reportUsage({ documentId: 'n2', usageTimestampMillis: 5 })),
  write('add a type', (s) => s.setSchema({ schemas: [Note, Tag] })),
  write('put after it', (s) => s.put(notes(24, 10))),
  reopen,
  write('put after a checkpoint', (s) => s.put(notes(34, 10))),
  write('change the indexing', (s) => s.setSchema({ schemas: [exactNote, Tag] })),
  write('remove by query', (s) => s.removeByQuery('stars == 2')),
  write('migrate', (s) =>
    s.setSchema({ schemas: [requiredNote, Tag], version: 2, migrators: { Note: { onUpgrade } } }),
  ),
  reopen,
  write('put a long note', (s) => s.put([textNote('long', `apple ${'-'.repeat(140_000)}`)])),
  write('remove it, which makes compaction due', (s) => s.remove({ ids: ['long'] })),
  write('put after compaction', (s) => s.put(notes(44, 10))),
  flush('flush again', (s) => s.requestFlush()),
  write('remove again', (s) => s.remove({ ids: ['n44'] })),
  write('compact', (s) => s.compact()),
  write('put last', (s) => s.put(notes(54, 6))),
  reopen,
];

let workload;
beforeAll(async () => {
  workload = await Workload.record({ steps: STEPS });
});

test('the workload reaches every kind of operation on every file', () => {
  const { operations } = workload;
  const seen = new Set(operations.map(({ kind, name }) => `${kind} ${name}`));
  for (const name of ['journal-a', 'journal-b']) {
    for (const kind of ['write', 'truncate', 'sync']) expect(seen).toContain(`${kind} ${name}`);
  }
  for (const other of ['write manifest', 'sync manifest', 'write index', 'truncate index'])
    expect(seen).toContain(other);
  const compacting = STEPS.findIndex(({ name }) => name.includes('makes compaction due'));
  expect(operations.some(({ step, kind }) => step === compacting && kind === 'truncate')).toBe(true);
});

test.for(Object.keys(CRASHES))('%s at any operation leaves all that was promised, and takes writes', (crash) =>
  sweepCrashes(workload, crash),
);

test.for(Object.keys(FAILURES))('%s at any operation fails one call at most, and the session carries on', (failure) =>
  sweepFailures(workload, failure),
);
