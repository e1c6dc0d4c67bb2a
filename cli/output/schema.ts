import type { AppSearchSchema, PropertyConfig } from '../../bindings/index.js';
import { isIndexed, isOverflowing, isReserved } from '../schema/reserved.js';
import { bold, dim, print, printable } from './terminal.js';

/** One table for each type. */
export function printSchemas(schemas: AppSearchSchema[]): void {
  for (const { schemaType, properties } of schemas) {
    const rows = Object.entries(properties)
      .filter(([name]) => !isReserved(name))
      .map(([name, config]) => [printable(name), printable(typeOf(config)), useOf(config)]);
    const [nameWidth, typeWidth] = [0, 1].map((column) => Math.max(...rows.map((row) => row[column].length)));
    print(bold(printable(schemaType)));
    for (const [name, type, use] of rows) {
      print(`  ${name.padEnd(nameWidth)}  ${type.padEnd(typeWidth)}  ${dim(use)}`.trimEnd());
    }
  }
}

function typeOf(config: PropertyConfig): string {
  const type = config.type === 'document' ? config.schemaType : config.type;
  return config.cardinality === 'repeated' ? `${type}[]` : type;
}

function useOf(config: PropertyConfig): string {
  if (config.type === 'document') return 'nested';
  if (isOverflowing(config)) return 'searched, but not by name';
  if (!isIndexed(config)) return 'stored';
  if (config.type === 'string') return config.language ? `searched, stemmed (${config.language})` : 'searched';
  return config.type === 'embedding' ? 'similarity' : 'ranges';
}
