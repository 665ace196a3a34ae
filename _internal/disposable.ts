/**
 * The method that `using` calls, in programs whose `lib` knows it, and nothing in
 * the others. Writing `[Symbol.dispose]` would be an error there, and JSR forbids
 * the `reference lib` that would prevent it.
 *
 * @internal
 */
export type DisposeMethod = {
  [
    Key in SymbolConstructor extends { dispose: infer Key extends symbol } ? Key
      : never
  ]: () => void;
};

/**
 * The base of a class for `using`, which calls its `dispose()`. It is made in a
 * call, for the reason that `IterableBase` gives.
 *
 * @internal
 */
export const DisposableBase: new () => DisposeMethod = /* @__PURE__ */ (() => {
  abstract class DisposableBase {
    abstract dispose(): void;

    [Symbol.dispose](): void {
      this.dispose();
    }
  }
  return DisposableBase as never;
})();
