/** Preloaded to run the suite as it runs where there is no WebAssembly. */
Object.assign(globalThis, { WebAssembly: undefined });
