// Learns from all records what each property holds.
import type { AppSearchSchema, PropertyConfig } from '../../bindings/index.js';
import { type Place, RecordError } from '../errors.js';
import { looseName, withPropertyNames } from '../input/names.js';
import { type Fields, isFields, Literal, type Raw, toText } from '../input/record.js';
import { type Kind, kindOf, toValue } from './convert.js';
import { OVERFLOW } from './reserved.js';

/** An object that is deeper, or has more different keys, is data rather than structure, and is kept as JSON text. */
const MAX_DEPTH = 16;
const MAX_NESTED_PROPERTIES = 256;

const NO_COUNTS: Record<Kind, number> = {
  string: 0,
  whole: 0,
  large: 0,
  double: 0,
  boolean: 0,
  bytes: 0,
  embedding: 0,
  document: 0,
};

/** In a column with such a name, 1.10 comes after 1.9. */
const VERSION_NAME = /(^|_)(version|ver|release|revision|rev|firmware|build|section|chapter|clause|code)s?$/i;

export class Column {
  /** From the database, which is widened if need be, or from `--schema`, which is binding. */
  declared: PropertyConfig | undefined;
  isBinding = false;
  isRepeated = false;
  /** Whether any record has it, even if only as an empty cell. */
  isInInput = false;
  /** Text, whatever its values look like. */
  isText = false;
  readonly counts = { ...NO_COUNTS };
  /** The first value that only a string can hold. */
  firstText: (Place & { text: string; isNumber: boolean }) | undefined;
  /** The first number, such as 1.10, whose last zero would be lost. */
  firstPadded: (Place & { text: string }) | undefined;
  /** Whether there is one such as 1.1. Amounts have the same number of decimals, or none that is a last zero. */
  hasOneDecimal = false;
  readonly isNamedLikeVersion: boolean;
  /** The type of the objects in it. */
  nestedType: string;

  constructor(schemaType: string, name: string) {
    this.nestedType = `${schemaType}.${name}`;
    this.isNamedLikeVersion = VERSION_NAME.test(name);
  }

  get kinds(): Kind[] {
    return (Object.keys(this.counts) as Kind[]).filter((kind) => this.counts[kind] > 0);
  }

  /** The narrowest type that holds every value without loss. */
  get type(): PropertyConfig['type'] {
    if (this.declared && this.isBinding) return this.declared.type;
    if (this.isText || (this.firstPadded && this.isNamedLikeVersion)) return 'string';
    const kinds = new Set(this.kinds);
    if (this.declared) kinds.add(this.declared.type === 'long' ? 'whole' : this.declared.type);
    if (kinds.has('large') || kinds.has('double')) kinds.delete('whole');
    const [kind] = kinds;
    if (kinds.size !== 1) return 'string';
    return kind === 'whole' || kind === 'large' ? 'long' : kind;
  }

  noteSpelling({ text, value }: Literal, { file, line }: Place): void {
    if (typeof value !== 'number') return;
    if (!this.hasOneDecimal) this.hasOneDecimal = /[.,][1-9]$/.test(text);
    if (this.firstPadded || !(this.isNamedLikeVersion ? /\.\d*0$/ : /^\d{1,4}[.,][1-9]0+$/).test(text)) return;
    this.firstPadded = { file, line, text };
  }
}

export class Survey {
  readonly columns = new Map<string, Map<string, Column>>();
  readonly declared = new Map<string, AppSearchSchema>();
  /** The types of the records themselves. */
  readonly roots = new Set<string>();

  /** Those that a record can fail to fit. */
  private readonly strictTypes = new Set<string>();
  private readonly textNames: string[];

  constructor(stored: AppSearchSchema[], given: AppSearchSchema[], textNames: string[] = []) {
    this.textNames = textNames.map(looseName);
    for (const schema of [...stored, ...given]) {
      const { schemaType, properties } = schema;
      this.declared.set(schemaType, { ...this.declared.get(schemaType), ...schema });
      for (const [name, config] of Object.entries(properties)) {
        const column = this.column(schemaType, name);
        column.declared = config;
        column.isBinding = given.includes(schema);
        if (column.isBinding || config.cardinality === 'required') this.strictTypes.add(schemaType);
        if (config.type === 'document') column.nestedType = config.schemaType;
      }
    }
  }

  /** Learns nothing from a record that fails the check. */
  add(schemaType: string, fields: Fields, place: Place): void {
    if (fields[OVERFLOW] !== undefined) throw new RecordError(`the name ${OVERFLOW} is reserved`);
    this.check(schemaType, fields);
    this.roots.add(schemaType);
    this.observe(schemaType, fields, place);
  }

  columnsOf(schemaType: string): Map<string, Column> {
    let columns = this.columns.get(schemaType);
    if (!columns) {
      columns = new Map();
      this.columns.set(schemaType, columns);
    }
    return columns;
  }

  column(schemaType: string, name: string): Column {
    const columns = this.columnsOf(schemaType);
    const column = columns.get(name) ?? new Column(schemaType, name);
    column.isText = this.textNames.includes(looseName(name));
    columns.set(name, column);
    return column;
  }

  observe(schemaType: string, written: Fields, place: Place, depth = 1): void {
    const columns = this.columnsOf(schemaType);
    const fields = withPropertyNames(written);
    for (const name in fields) {
      const raw = fields[name];
      if (raw === undefined) continue;
      const column = columns.get(name) ?? this.column(schemaType, name);
      column.isInInput = true;
      if (Array.isArray(raw)) {
        column.isRepeated = true;
        for (const item of raw) this.observeItem(column, item, place, depth);
      } else this.observeItem(column, raw, place, depth);
    }
  }

  private observeItem(column: Column, item: Raw, place: Place, depth: number): void {
    if (item === null) return;
    const { counts } = column;
    // The usual kinds are counted by name, which is several times as fast as by a key that varies.
    if (typeof item === 'number') {
      if (Number.isSafeInteger(item)) counts.whole++;
      else {
        counts.double++;
        column.hasOneDecimal ||= Number.isInteger(item * 10);
      }
      return;
    }
    const kind = kindOf(item);
    if (kind === 'string') {
      counts.string++;
      column.firstText ??= {
        file: place.file,
        line: place.line,
        text: toText(item),
        isNumber: item instanceof Literal,
      };
    } else if (kind === 'document') {
      counts[!column.isBinding && this.isOpaque(column, depth) ? 'string' : kind]++;
      const isNested = column.isBinding ? column.declared?.type === kind : counts.string === 0;
      if (isNested) this.observe(column.nestedType, item as Fields, place, depth + 1);
    } else {
      counts[kind]++;
      if (item instanceof Literal) column.noteSpelling(item, place);
    }
  }

  private isOpaque(column: Column, depth: number): boolean {
    return !column.declared && (depth >= MAX_DEPTH || this.columnsOf(column.nestedType).size > MAX_NESTED_PROPERTIES);
  }

  /** Throws if the record does not fit what is binding. */
  check(schemaType: string, fields: Fields): void {
    if (!this.strictTypes.has(schemaType)) return;
    const values = withPropertyNames(fields);
    for (const [name, { declared, isBinding }] of this.columnsOf(schemaType)) {
      if (!declared) continue;
      const items = itemsOf((Object.hasOwn(values, name) ? values[name] : null) ?? null);
      if (items.length === 0 && declared.cardinality === 'required') {
        throw new RecordError(`${name} is empty, but the schema requires it`);
      }
      if (!isBinding) continue;
      if (items.length > 1 && declared.cardinality !== 'repeated') {
        throw new RecordError(`${name} has several values, but is not "repeated" in the schema`);
      }
      for (const item of items) {
        if (declared.type === 'document' && isFields(item)) this.check(declared.schemaType, item);
        else toValue(item, declared, name);
      }
    }
  }
}

function itemsOf(raw: Raw): Raw[] {
  return (Array.isArray(raw) ? raw : [raw]).filter((item) => item !== null);
}
