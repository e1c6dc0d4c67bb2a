// Compiled, never run: types.test.js checks it against the published declarations.
import { defineDocument, type EmbeddingVector, type GenericDocument, openSession } from 'fondant-search';
import { type Decoded, defineParcel, int32, list, string } from 'fondant-search/parcel';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;

const Person = defineDocument('Person', { name: { type: 'string', cardinality: 'required' } });
const Mail = defineDocument('Mail', {
  subject: { type: 'string', indexing: 'prefixes', cardinality: 'required' },
  tags: { type: 'string', cardinality: 'repeated' },
  size: { type: 'long', indexing: 'range' },
  weight: { type: 'double' },
  isRead: { type: 'boolean' },
  raw: { type: 'bytes' },
  meaning: { type: 'embedding' },
  from: { type: 'document', schemaType: Person, cardinality: 'required' },
  to: { type: 'document', schemaType: Person, cardinality: 'repeated' },
  reply: { type: 'document', schemaType: 'Mail' },
});

const session = await openSession({ database: 'mail' });
await session.setSchema({ schemas: [Person, Mail] });
const least = { id: 'm', subject: 'Hello', from: { name: 'Ada' } };
await session.put([
  Mail.create(least),
  Mail.create({ ...least, to: [{ name: 'Bo' }], size: 1n, tags: null, score: 2 }),
]);

for await (const { document } of session.searchText('hel', { typos: 'auto' })) {
  const mail = document.as(Mail);
  same<typeof mail.id, string>(true);
  same<typeof mail.score, number>(true);
  same<typeof mail.subject, string>(true);
  same<typeof mail.tags, string[] | undefined>(true);
  same<typeof mail.size, number | bigint | undefined>(true);
  same<typeof mail.weight, number | undefined>(true);
  same<typeof mail.isRead, boolean | undefined>(true);
  same<typeof mail.raw, Uint8Array | undefined>(true);
  same<typeof mail.meaning, EmbeddingVector | undefined>(true);
  same<typeof mail.from.name, string>(true);
  same<typeof mail.to, (typeof mail.from)[] | undefined>(true);
  same<typeof mail.reply, GenericDocument | undefined>(true);
  Mail.create(mail);
  // @ts-expect-error: not a property
  mail.body;
}

// @ts-expect-error: the id is missing
Person.create({ name: 'Ada' });
// @ts-expect-error: a required property is missing
Person.create({ id: 'p' });
// @ts-expect-error: misspelt
Mail.create({ ...least, tgas: [] });
// @ts-expect-error: repeated
Mail.create({ ...least, tags: 'one' });
// @ts-expect-error: not repeated
Mail.create({ ...least, subject: ['a', 'b'] });
// @ts-expect-error: a nested value of the wrong type
Mail.create({ ...least, to: [{ name: 1 }] });
// @ts-expect-error: an indexing of another type
defineDocument('Bad', { size: { type: 'long', indexing: 'prefixes' } });
// @ts-expect-error: an option of searchText only
session.search('', { typos: 1 });
// @ts-expect-error: an option of search only
session.searchText('', { termMatch: 'prefix' });

const Point = defineParcel({ x: [1, int32, 'required'], labels: [2, list(string)] });
same<Decoded<typeof Point>['x'], number>(true);
same<Decoded<typeof Point>['labels'], string[] | undefined>(true);
// @ts-expect-error: x is required
Point.encode({ labels: [] });
