import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { AppSearchError, describe } from '../../wire/errors.js';
import type { Operation } from '../../wire/messages/request.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { BatchEncoder, idOf } from '../documents/encode.js';
import type { DocumentInit, GenericDocument } from '../documents/generic-document.js';
import type { Send } from './channel.js';
import { PART_BYTES } from './put.js';
import type { MigrationFailure } from './types.js';

/** Sends migrated documents to the engine in batches. */
export class MigrationUpload {
  readonly staged: Omit<MigrationFailure, 'error'>[] = [];
  readonly failures: MigrationFailure[] = [];
  batchCount = 0;
  private readonly send: Send;
  private readonly token: string;
  private readonly newTypes: Set<string>;
  private readonly writer = new ParcelWriter();
  private encoder = new BatchEncoder(this.writer);

  constructor(send: Send, token: string, change: Operation<'setSchema'>) {
    this.send = send;
    this.token = token;
    this.newTypes = new Set(change.schemas.map(({ schemaType }) => schemaType));
  }

  async add(document: GenericDocument | DocumentInit): Promise<void> {
    if (!this.newTypes.has(document?.schemaType)) {
      const what = document?.schemaType ? `a document of type ${describe(document.schemaType)}` : describe(document);
      throw new AppSearchError('INVALID_SCHEMA', `A migrator returned ${what}, which the new schema does not define`);
    }
    const { schemaType, namespace = DEFAULT_NAMESPACE } = document;
    const identity = { namespace, documentId: idOf(document), schemaType };
    const error = this.encoder.add(document);
    if (error) this.failures.push({ ...identity, error });
    else this.staged.push(identity);
    if (this.encoder.byteLength >= PART_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.encoder.ids.length === 0) return;
    await this.send({ stage: { token: this.token, batch: this.encoder.finish() } });
    this.batchCount++;
    this.encoder = new BatchEncoder(this.writer);
  }
}
