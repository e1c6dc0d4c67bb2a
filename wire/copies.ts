// A program may hold several copies of the package: Next.js bundles one for its routes and one for its components,
// and Node may load both the ES module and the CommonJS build.

/** The value that the copies with one global object have under `name`. The first to ask creates it. */
export function sharedByCopies<T>(name: string, create: () => T): T {
  const scope = globalThis as Record<symbol, T | undefined>;
  const key = Symbol.for(`fondant-search.${name}`);
  scope[key] ??= create();
  return scope[key];
}

/** Makes `instanceof` true for instances of every copy's class of that name. Subclasses keep the usual meaning. */
export function recognizeAcrossCopies(base: { prototype: object }, name: string): void {
  const brand = Symbol.for(`fondant-search.${name}`);
  function hasInstance(this: typeof base, value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    return this === base ? brand in value : Object.prototype.isPrototypeOf.call(this.prototype, value);
  }
  Object.defineProperty(base.prototype, brand, { value: true });
  Object.defineProperty(base, Symbol.hasInstance, { value: hasInstance });
}
