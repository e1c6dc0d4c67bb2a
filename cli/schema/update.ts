import { isDeepStrictEqual } from 'node:util';
import type { AppSearchSchema, AppSearchSession, GenericDocument, Migrator } from '../../bindings/index.js';
import { allDocuments } from '../database.js';
import { CommandError, RecordError } from '../errors.js';
import { fieldsOf, type Types, toDocument } from './convert.js';
import { inferSchemas } from './infer.js';
import type { Survey } from './survey.js';

/** Sets the schema that holds both the input and what is stored, and carries the stored documents over to it. */
export async function updateSchema(session: AppSearchSession, survey: Survey, language?: string): Promise<Types> {
  const { version, schemas: stored, visibility } = await session.getSchema();
  const first = byName(inferSchemas(survey, language));
  const isChanged = stored.some((schema) => !holdsTheSame(schema, first.get(schema.schemaType)));
  if (!isChanged) {
    await session.setSchema({ schemas: [...first.values()], version: Math.max(version, 1), visibility });
    return first;
  }

  // Stored values have a say too: a long of 19 digits cannot become a double.
  for await (const document of allDocuments(session)) {
    survey.observe(document.schemaType, fieldsOf(document), { file: document.id, line: 1 });
  }
  const types = byName(inferSchemas(survey, language));
  const migrator: Migrator = { onUpgrade: (_from, _to, document) => carryOver(document, survey, types) };
  const migrators = Object.fromEntries(stored.map(({ schemaType }) => [schemaType, migrator]));
  const schemas = [...types.values()];
  const { migrationFailures } = await session.setSchema({ schemas, version: version + 1, visibility, migrators });
  if (migrationFailures.length === 0) return types;
  const ids = migrationFailures.map(({ documentId }) => documentId).join(', ');
  throw new CommandError(`The new schema could not hold ${ids}: ${migrationFailures[0].error.message}`);
}

function byName(schemas: AppSearchSchema[]): Types {
  return new Map(schemas.map((schema) => [schema.schemaType, schema]));
}

/** Whether stored documents fit the next schema as they are. */
function holdsTheSame(stored: AppSearchSchema, next: AppSearchSchema | undefined): boolean {
  const isNewlyRequired = Object.entries(next?.properties ?? {}).some(
    ([name, { cardinality }]) => cardinality === 'required' && !Object.hasOwn(stored.properties, name),
  );
  const isSame = ([name, config]: [string, unknown]): boolean => isDeepStrictEqual(config, next?.properties[name]);
  return !isNewlyRequired && Object.entries(stored.properties).every(isSame);
}

/** Throwing stops the migration, and leaves the database as it was. */
function carryOver(document: GenericDocument, survey: Survey, types: Types) {
  const fields = fieldsOf(document);
  try {
    survey.check(document.schemaType, fields);
    return toDocument({ metadata: document, fields }, types);
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    throw new CommandError(`Nothing was changed, because in the stored document ${document.id}, ${error.message}`);
  }
}
