// Modules that scripts/build.js makes.

/** The engine as one script, WebAssembly included. */
declare module 'fondant:worker-source' {
  const source: string;
  export default source;
}

/** The core: its bytes, or a module where the runtime itself imports the file. */
declare module 'fondant:core' {
  const core: Uint8Array<ArrayBuffer> | WebAssembly.Module;
  export default core;
}

/** A hash of the sources, which tells releases apart even if they have one version number. */
declare module 'fondant:build' {
  const build: string;
  export default build;
}
