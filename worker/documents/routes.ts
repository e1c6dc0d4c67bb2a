// Walks an encoded document along chosen paths.
import { FIRST_SLOT, type Legend, slotIn, ValueKind } from '../../wire/documents.js';
import type { ParcelReader } from '../../wire/parcel/reader.js';

/** Takes one value. The reader is at its field. */
export type Sink = (value: ParcelReader, kind: ValueKind) => void;

/** By property name: who wants its values, and what is wanted inside them. */
export type Routes = Map<string, { sinks: Sink[]; inner: Routes | undefined }>;

export function addRoute(routes: Routes, path: string, sink: Sink): void {
  const dot = path.indexOf('.');
  const name = dot < 0 ? path : path.slice(0, dot);
  const route = routes.get(name) ?? { sinks: [], inner: undefined };
  routes.set(name, route);
  if (dot < 0) route.sinks.push(sink);
  else {
    route.inner ??= new Map();
    addRoute(route.inner, path.slice(dot + 1), sink);
  }
}

export function walk(fields: ParcelReader, legend: Legend, routes: Routes): void {
  while (fields.next()) {
    if (fields.id < FIRST_SLOT) continue;
    const { name, kind } = slotIn(legend, fields.id);
    const route = routes.get(name);
    if (!route || kind === ValueKind.Empty) continue;
    const { sinks, inner } = route;
    for (let i = 0; i < sinks.length; i++) sinks[i](fields, kind);
    if (inner && kind === ValueKind.Document) walk(fields.fields(), legend, inner);
  }
}
