// Counts the calls into WebAssembly and into generated code. It is imported before
// Ferrule, which then gets these constructors in place of the runtime's.
export const counts = { webAssembly: 0, generated: 0 };

const counted = (kind, run) => (...args) => (counts[kind]++, run(...args));

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, args) {
    const { exports } = new Instance(...args);
    const scanValues = counted("webAssembly", exports.scanValues);
    return { exports: { ...exports, scanValues } };
  },
});

const compile = (Function, args) => (values) =>
  counted("generated", new Function(...args)(values));
globalThis.Function = new Proxy(Function, {
  construct: compile,
  apply: (Function, _, args) => compile(Function, args),
});
