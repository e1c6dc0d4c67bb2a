// Learns from all records what each property holds.
import type { AppSearchSchema, PropertyConfig } from '../../bindings/index.js';
import { type Place, RecordError } from '../errors.js';
import { namedEntries } from '../input/names.js';
import { type Fields, isFields, Literal, type Raw, toText } from '../input/record.js';
import { type Kind, kindOf, toValue } from './convert.js';
import { OVERFLOW } from './overflow.js';

/** An object that is deeper, or has more different keys, is data rather than structure, and is kept as JSON text. */
const MAX_DEPTH = 16;
const MAX_NESTED_PROPERTIES = 256;

export class Column {
  /** From the database, which is widened if need be, or from `--schema`, which is binding. */
  declared: PropertyConfig | undefined;
  isBinding = false;
  isRepeated = false;
  readonly counts = new Map<Kind, number>();
  /** The first value that only a string can hold. */
  firstText: (Place & { text: string; isNumber: boolean }) | undefined;
  /** The type of the objects in it. */
  nestedType: string;

  constructor(nestedType: string) {
    this.nestedType = nestedType;
  }

  /** The narrowest type that holds every value without loss. */
  get type(): PropertyConfig['type'] {
    if (this.declared && this.isBinding) return this.declared.type;
    const kinds = new Set(this.counts.keys());
    if (this.declared) kinds.add(this.declared.type === 'long' ? 'whole' : this.declared.type);
    if (kinds.has('large') || kinds.has('double')) kinds.delete('whole');
    const [kind] = kinds;
    if (kinds.size !== 1) return 'string';
    return kind === 'whole' || kind === 'large' ? 'long' : kind;
  }

  count(kind: Kind): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }
}

export class Survey {
  readonly columns = new Map<string, Map<string, Column>>();
  readonly declared = new Map<string, AppSearchSchema>();
  /** The types of the records themselves. */
  readonly roots = new Set<string>();

  constructor(stored: AppSearchSchema[], given: AppSearchSchema[]) {
    for (const schema of [...stored, ...given]) {
      const { schemaType, properties } = schema;
      this.declared.set(schemaType, { ...this.declared.get(schemaType), ...schema });
      for (const [name, config] of Object.entries(properties)) {
        const column = this.column(schemaType, name);
        column.declared = config;
        column.isBinding = given.includes(schema);
        if (config.type === 'document') column.nestedType = config.schemaType;
      }
    }
  }

  /** Learns nothing from a record that fails the check. */
  add(schemaType: string, fields: Fields, place: Place): void {
    if (OVERFLOW in fields) throw new RecordError(`the name ${OVERFLOW} is reserved`);
    this.check(schemaType, fields);
    this.roots.add(schemaType);
    this.observe(schemaType, fields, place);
  }

  columnsOf(schemaType: string): Map<string, Column> {
    const columns = this.columns.get(schemaType) ?? new Map();
    this.columns.set(schemaType, columns);
    return columns;
  }

  column(schemaType: string, name: string): Column {
    const columns = this.columnsOf(schemaType);
    const column = columns.get(name) ?? new Column(`${schemaType}.${name}`);
    columns.set(name, column);
    return column;
  }

  observe(schemaType: string, fields: Fields, place: Place, depth = 1): void {
    for (const [name, raw] of namedEntries(fields)) {
      const column = this.column(schemaType, name);
      column.isRepeated ||= Array.isArray(raw);
      for (const item of itemsOf(raw)) {
        const kind = kindOf(item);
        const isOpaque = kind === 'document' && !column.isBinding && this.isOpaque(column, depth);
        column.count(isOpaque ? 'string' : kind);
        if (kind === 'string') {
          column.firstText ??= {
            file: place.file,
            line: place.line,
            text: toText(item),
            isNumber: item instanceof Literal,
          };
        } else if (isFields(item) && column.type === 'document')
          this.observe(column.nestedType, item, place, depth + 1);
      }
    }
  }

  private isOpaque(column: Column, depth: number): boolean {
    return !column.declared && (depth >= MAX_DEPTH || this.columnsOf(column.nestedType).size > MAX_NESTED_PROPERTIES);
  }

  /** Throws if the record does not fit what is binding. */
  check(schemaType: string, fields: Fields): void {
    if (!this.declared.has(schemaType)) return;
    const values = new Map(namedEntries(fields));
    for (const [name, { declared, isBinding }] of this.columnsOf(schemaType)) {
      if (!declared) continue;
      const items = itemsOf(values.get(name) ?? null);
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
