import { isDeepStrictEqual } from 'node:util';
import type {
  AppSearchSchema,
  AppSearchSession,
  DocumentInit,
  GenericDocument,
  Migrator,
} from '../../bindings/index.js';
import { allDocuments } from '../database.js';
import { CommandError, quote, RecordError } from '../errors.js';
import { exactValue, readNumber } from '../input/numbers.js';
import { type Fields, Literal, readBoolean } from '../input/record.js';
import { Converter, fieldsOf } from './convert.js';
import { inferSchemas } from './infer.js';
import { ORIGIN } from './reserved.js';
import type { Survey } from './survey.js';

interface UpdateOptions {
  type: string;
  language?: string;
  missing?: string[];
  namesWithMissing: Set<string>;
  note(message: string): void;
}

/** Sets the schema that holds both the input and what is stored, and carries the stored documents over to it. */
export async function updateSchema(
  session: AppSearchSession,
  survey: Survey,
  options: UpdateOptions,
): Promise<AppSearchSchema[]> {
  const { version, schemas: stored, visibility } = await session.getSchema();
  const reopened = reopenTextColumns(survey, options);
  const first = inferSchemas(survey, options.language);
  if (stored.every((schema) => holdsTheSame(schema, first))) {
    await session.setSchema({ schemas: first, version: Math.max(version, 1), visibility });
    return first;
  }

  // Stored values have a say too: a long of 19 digits cannot become a double.
  const read = (document: GenericDocument): Fields => storedFields(document, reopened, options);
  for await (const document of allDocuments(session)) {
    survey.observe(document.schemaType, read(document), { file: document.id, line: 1 });
  }
  for (const name of reopened) {
    const { firstText } = survey.column(options.type, name);
    if (firstText)
      options.note(`${name} stays text, since the stored document ${firstText.file} has ${quote(firstText.text)}`);
  }
  const schemas = inferSchemas(survey, options.language);
  const converter = new Converter(schemas);
  const migrator: Migrator = {
    onUpgrade: (_from, _to, document) => carryOver(document, read(document), survey, converter),
  };
  const migrators = Object.fromEntries(stored.map(({ schemaType }) => [schemaType, migrator]));
  const { migrationFailures } = await session.setSchema({ schemas, version: version + 1, visibility, migrators });
  if (migrationFailures.length === 0) return schemas;
  const ids = migrationFailures.map(({ documentId }) => documentId).join(', ');
  throw new CommandError(`The new schema could not hold ${ids}: ${migrationFailures[0].error.message}`);
}

/** A column that became text because of "n/a" gets its type afresh once `--missing` names that value. */
function reopenTextColumns(survey: Survey, { type, namesWithMissing }: UpdateOptions): string[] {
  return [...namesWithMissing].filter((name) => {
    const column = survey.columnsOf(type).get(name);
    if (column?.declared?.type !== 'string' || column.isBinding || column.isText) return false;
    if (column.kinds.length === 0 || column.counts.string > 0 || column.declared.cardinality === 'repeated')
      return false;
    column.declared = undefined;
    return true;
  });
}

/** With the text in the `reopened` columns read as a cell would be. */
function storedFields(document: GenericDocument, reopened: string[], { type, missing }: UpdateOptions): Fields {
  const fields: Fields = { ...fieldsOf(document), [ORIGIN]: document.getPropertyString(ORIGIN) ?? undefined };
  for (const name of document.schemaType === type ? reopened : []) {
    const text = document.getPropertyString(name) ?? '';
    const truth = readBoolean(text);
    const notation = readNumber(text, 'point') ?? readNumber(text, 'comma');
    if (missing?.includes(text)) fields[name] = null;
    else if (truth) fields[name] = truth;
    else if (notation && !/,\d{3}$/.test(text)) fields[name] = new Literal(text, exactValue(notation));
  }
  return fields;
}

/** Whether stored documents fit the next schema as they are. */
function holdsTheSame(stored: AppSearchSchema, schemas: AppSearchSchema[]): boolean {
  const next = schemas.find(({ schemaType }) => schemaType === stored.schemaType);
  const isNewlyRequired = Object.entries(next?.properties ?? {}).some(
    ([name, { cardinality }]) => cardinality === 'required' && !Object.hasOwn(stored.properties, name),
  );
  const isSame = ([name, config]: [string, unknown]): boolean => isDeepStrictEqual(config, next?.properties[name]);
  return !isNewlyRequired && Object.entries(stored.properties).every(isSame);
}

/** Throwing stops the migration, and leaves the database as it was. */
function carryOver(document: GenericDocument, fields: Fields, survey: Survey, converter: Converter): DocumentInit {
  try {
    survey.check(document.schemaType, fields);
    return converter.toDocument({ metadata: document, fields });
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    throw new CommandError(`Nothing was changed, because in the stored document ${document.id}, ${error.message}`);
  }
}
