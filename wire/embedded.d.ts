// Modules that scripts/build.js makes.

/** The engine as one script, WebAssembly included. */
declare module 'fondant:worker-source' {
  const source: string;
  export default source;
}

/** The compiled core. */
declare module 'fondant:core' {
  const wasm: Uint8Array<ArrayBuffer>;
  export default wasm;
}
