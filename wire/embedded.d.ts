// Modules that scripts/build.js makes.

/** The engine as one script, WebAssembly included. */
declare module 'fondant:worker-source' {
  const source: string;
  export default source;
}

/** The core: its bytes, a function that unpacks them, or a module where the runtime itself imports the file. */
declare module 'fondant:core' {
  const core: Uint8Array<ArrayBuffer> | (() => Promise<Uint8Array<ArrayBuffer>>) | WebAssembly.Module;
  export default core;
}

/** By name, what imports the text of each pack. */
declare module 'fondant:packs' {
  const importers: Record<string, () => Promise<{ default: string }>>;
  export default importers;
}

/** A hash of the built-in stemmers and of the rules by which every stemmer is applied. */
declare module 'fondant:stemmers' {
  const fingerprint: string;
  export default fingerprint;
}

/** A hash of the sources, which tells releases apart even if they have one version number. */
declare module 'fondant:build' {
  const build: string;
  export default build;
}
