// Tells the core what a batch's legend means under the schema, so that it can check and walk the documents by itself.
import { type Legend, ValueKind } from '../../wire/documents.js';
import type { PropertyConfig } from '../../wire/messages/schema.js';
import { NOT_FOUND, ValueCheck } from '../core/abi.generated.js';
import type { IndexWriter } from '../core/writer.js';
import type { Schema, SchemaType } from '../schema/schema.js';

/** By the kind of value that was given, and then the property's type. */
const CHECKS: Partial<Record<ValueKind, Partial<Record<PropertyConfig['type'], ValueCheck>>>> = {
  [ValueKind.String]: { string: ValueCheck.Anything },
  [ValueKind.Number]: { long: ValueCheck.Whole, double: ValueCheck.EightBytes },
  [ValueKind.BigInt]: { long: ValueCheck.EightBytes },
  [ValueKind.Boolean]: { boolean: ValueCheck.FourBytes },
  [ValueKind.Bytes]: { bytes: ValueCheck.Anything },
};

export function describeLegend({ types, slots }: Legend, schema: Schema, writer: IndexWriter): void {
  const slotsByName = new Map<string, number[]>();
  for (const [slot, { name }] of slots.entries()) {
    if (!slotsByName.get(name)?.push(slot)) slotsByName.set(name, [slot]);
  }
  let placeCount = types.length;

  const addRules = ({ properties }: SchemaType, place: number): void => {
    for (const { name, index, config } of properties.values()) {
      for (const slot of slotsByName.get(name) ?? []) {
        const { kind } = slots[slot];
        const check = kind === ValueKind.Empty ? ValueCheck.NoValue : CHECKS[kind]?.[config.type];
        if (check) writer.addRule(place, slot, check, index, config.cardinality);
      }
    }
  };

  const routeTexts = ({ fields }: SchemaType, typePlace: number): void => {
    const places = new Map<string, number>();
    const route = (path: string, kind: ValueKind, target: number): void => {
      const dot = path.lastIndexOf('.');
      const place = dot < 0 ? typePlace : placeOf(path.slice(0, dot));
      for (const slot of slotsByName.get(path.slice(dot + 1)) ?? []) {
        if (slots[slot].kind === kind) writer.routeText(place, slot, target);
      }
    };
    const placeOf = (path: string): number => {
      if (!places.has(path)) {
        places.set(path, placeCount);
        route(path, ValueKind.Document, -placeCount++);
      }
      return places.get(path) as number;
    };
    for (const { id, path } of fields.values()) route(path, ValueKind.String, id + 1);
  };

  writer.clearLegend();
  for (const [place, name] of types.entries()) {
    const type = schema.type(name);
    writer.describeType(type?.index ?? NOT_FOUND, type?.required.length ?? 0);
    if (!type) continue;
    addRules(type, place);
    routeTexts(type, place);
  }
}
