import { readFileSync } from 'node:fs';
import { type AppSearchSchema, openSession } from '../../bindings/index.js';
import { CommandError, causeOf } from '../errors.js';

/** Reads the file of `--schema`: one type, a list of types, or what `fondant info --json` prints. */
export async function readSchemaFile(file: string, defaultType: string): Promise<AppSearchSchema[]> {
  try {
    const parsed = JSON.parse(new TextDecoder().decode(readFileSync(file)));
    const schemas = [parsed?.schemas ?? parsed].flat().map((schema) => ({ schemaType: defaultType, ...schema }));
    await validate(schemas);
    return schemas;
  } catch (error) {
    throw new CommandError(`Cannot use the schema ${file}: ${causeOf(error)}`);
  }
}

/** Has an empty database in memory judge the types, so that no real one is created or changed for bad ones. */
export async function validate(schemas: AppSearchSchema[]): Promise<void> {
  const session = await openSession({ database: 'trial', thread: 'inline' });
  await session.setSchema({ schemas }).finally(() => session.close());
}
