// A deep copy, for defaults and for the schemas that converters bring.

import { setOwn } from "../_core/plain_values.ts";
import { isPlain, type Struct } from "./_kinds.ts";

/** The name of a value's class, if that is a built-in of any realm and no subclass. */
function builtInName(value: object): string | undefined {
  const name = Object.prototype.toString.call(value).slice(8, -1);
  return value.constructor?.name === name ? name : undefined;
}

/** Makes one deep copy. It keeps cycles, and parts that occur twice. */
class Copier {
  readonly #copies = new Map<object, unknown>();

  /** `spare` gives a value of the same structure, or `undefined`. It is called only for an instance of a class. */
  copy(value: unknown, spare: () => unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    return this.#copies.get(value) ?? this.#copyObject(value, spare);
  }

  #copyObject(value: object, spare: () => unknown): unknown {
    if (isPlain(value)) {
      const blank = Object.create(Object.getPrototypeOf(value));
      return this.#fill(blank, value, spare);
    }
    if (ArrayBuffer.isView(value) && "length" in value) {
      return (value.constructor as typeof Uint8Array).from(value as Uint8Array);
    }
    switch (builtInName(value)) {
      case "Array":
        return this.#fill((value as unknown[]).slice(), value, spare);
      case "Set":
      case "Map":
        return this.#copyKeyed(value as Set<unknown>, spare);
      case "Date":
      case "RegExp":
      case "URL":
        return Reflect.construct(value.constructor, [value]);
    }
    // Only its constructor can give an instance its private state.
    const other = spare();
    return Object.getPrototypeOf(Object(other)) === Object.getPrototypeOf(value)
      ? this.#fill(other as object, value, () => other)
      : value;
  }

  /** Gives `target` a copy of each of the properties of `source`. */
  #fill(target: object, source: object, spare: () => unknown): object {
    this.#copies.set(source, target);
    const instance = !isPlain(source) && !Array.isArray(source);
    for (const [key, value] of Object.entries(source)) {
      // An instance's own functions may be bound to it.
      if (instance && typeof value === "function") continue;
      const copy = this.copy(value, () => Object(spare())[key]);
      if (instance) Reflect.set(target, key, copy);
      else setOwn(target as Struct, key, copy);
    }
    return target;
  }

  #copyKeyed(
    source: Set<unknown> | Map<unknown, unknown>,
    spare: () => unknown,
  ): object {
    const target = Reflect.construct(source.constructor, []);
    this.#copies.set(source, target);
    let spares: [unknown, unknown][] | undefined;
    const spareAt = (index: number, side: number) => () =>
      (spares ??= [...Object(spare()).entries?.() ?? []])[index]?.[side];
    for (const [index, [key, value]] of [...source.entries()].entries()) {
      const copy = this.copy(key, spareAt(index, 0));
      if ("add" in target) target.add(copy);
      else target.set(copy, this.copy(value, spareAt(index, 1)));
    }
    return target;
  }
}

/**
 * A deep copy of plain objects, arrays, maps, sets, dates, URLs and typed arrays.
 *
 * An instance of another class cannot be made from outside. Its copy is the
 * instance at the same place in what `makeSpare` gives, and if there is none
 * there, it is shared.
 */
export function copyValue<T>(value: T, makeSpare?: () => unknown): T {
  let spare: [unknown] | undefined;
  return new Copier().copy(value, () => (spare ??= [makeSpare?.()])[0]) as T;
}
