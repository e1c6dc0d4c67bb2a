// Turns a survey into a schema.
import { type AppSearchSchema, GenericDocument, type PropertyConfig } from '../../bindings/index.js';
import { at, quote } from '../errors.js';
import { isIndexed, isOverflowing, ORIGIN, OVERFLOW, OVERFLOWING } from './reserved.js';
import type { Column, Survey } from './survey.js';

type Configs = Map<Column, PropertyConfig>;

const AMOUNT = /^(\p{Sc}\s?-?[\d.,]+|-?[\d.,]+\s?[\p{Sc}%])$/u;

/** What is declared stays as it is wherever it holds the values. Without `language`, new text follows the old. */
export function inferSchemas(survey: Survey, language: string | undefined): AppSearchSchema[] {
  const configs: Configs = new Map();
  const used = new Set([...survey.declared.keys(), ...survey.roots]);
  for (const schemaType of used) {
    for (const column of survey.columnsOf(schemaType).values()) {
      if (!column.declared && column.kinds.length === 0 && !column.isRepeated) continue;
      const config = configOf(column);
      configs.set(column, config);
      if (config.type === 'document') used.add(config.schemaType);
    }
  }
  for (const root of survey.roots) chooseIndexing(survey, root, configs, language);
  return [...used].map((schemaType) => {
    const properties = [...survey.columnsOf(schemaType)].flatMap(([name, column]) => {
      const config = configs.get(column);
      return config ? [[name, config] as const] : [];
    });
    return { ...survey.declared.get(schemaType), schemaType, properties: Object.fromEntries(properties) };
  });
}

function isKept(column: Column): boolean {
  return column.declared?.type === column.type;
}

function configOf(column: Column): PropertyConfig {
  const { declared, type, isBinding, nestedType } = column;
  const isRepeated = declared?.cardinality === 'repeated' || (column.isRepeated && !isBinding);
  const cardinality = isRepeated && { cardinality: 'repeated' as const };
  if (declared && isKept(column)) return { ...declared, ...cardinality };
  if (type === 'document') return { type, schemaType: nestedType, indexNestedProperties: true, ...cardinality };
  return { type, ...cardinality };
}

/** Shares out what room the type has left for indexed properties, to text first. */
function chooseIndexing(survey: Survey, root: string, configs: Configs, wantedLanguage: string | undefined): void {
  const origin = survey.columnsOf(root).get(ORIGIN);
  const leaves = [...leavesOf(survey, root, configs, [root])].filter(([column]) => column !== origin);
  const overflow = survey.columnsOf(root).get(OVERFLOW);
  const language =
    wantedLanguage ?? leaves.map(([, config]) => config.type === 'string' && config.language).find(Boolean);
  const words = { indexing: 'prefixes' as const, ...(language && { language }) };
  const taken = leaves.filter(([column, config]) => isIndexed(config) && column !== overflow);
  // One place is kept for the overflow, which a later run may need.
  let room = GenericDocument.getMaxIndexedProperties() - 1 - taken.length;

  for (const [column, config] of leaves) {
    if (config.type !== 'string' || column.isBinding) continue;
    if (!isKept(column)) Object.assign(config, room-- > 0 ? words : { description: OVERFLOWING });
    else if (wantedLanguage && isIndexed(config) && !config.tokenizer) config.language = wantedLanguage;
  }
  for (const [column, config] of leaves) {
    const { type } = config;
    const indexing = type === 'embedding' ? 'similarity' : type === 'long' || type === 'double' ? 'range' : undefined;
    if (indexing && !isKept(column) && room-- > 0) Object.assign(config, { indexing });
  }
  if (leaves.some(([, config]) => isOverflowing(config))) {
    configs.set(survey.column(root, OVERFLOW), { type: 'string', cardinality: 'repeated', ...words });
  }
}

function* leavesOf(
  survey: Survey,
  type: string,
  configs: Configs,
  path: string[],
): Generator<[Column, PropertyConfig]> {
  for (const column of survey.columnsOf(type).values()) {
    const config = configs.get(column);
    if (!config) continue;
    if (config.type !== 'document') yield [column, config];
    else if (config.indexNestedProperties && !path.includes(config.schemaType)) {
      yield* leavesOf(survey, config.schemaType, configs, [...path, config.schemaType]);
    }
  }
}

/** Says why a column that looks like numbers or booleans is text, and where numbers may be text. */
export function* explainTypes(survey: Survey): Generator<string> {
  for (const columns of survey.columns.values()) {
    for (const [name, column] of columns) {
      const { firstText, firstPadded, counts, declared } = column;
      if (column.isText || column.isBinding || (isKept(column) && column.type === 'string')) continue;
      if (firstText) {
        const { text, isNumber } = firstText;
        const others = Object.values(counts).reduce((sum, count) => sum + count) - counts.string;
        if (isNumber) yield at(firstText, `${name} is kept as text, since ${text} would lose digits as a number`);
        else if (AMOUNT.test(text))
          yield at(firstText, `${name} is kept as text because of the unit in ${quote(text)}`);
        else if (declared || others >= counts.string) {
          const advice = /\d/.test(text) ? '' : ' (if that means no value, give it to --missing)';
          yield at(firstText, `${name} is kept as text because of ${quote(text)}${advice}`);
        }
      } else if (firstPadded && column.isNamedLikeVersion) {
        const cause = `${firstPadded.text} would lose its last zero as a number`;
        yield at(firstPadded, `${name} is kept as text, since ${cause} (--schema sets another type)`);
      } else if (firstPadded && column.hasOneDecimal) {
        const { text } = firstPadded;
        const advice = `--text ${name} keeps it as written`;
        yield at(
          firstPadded,
          `${name} is read as numbers, so ${text} is the same as ${text.replace(/0+$/, '')} (${advice})`,
        );
      }
    }
  }
}
