import { tagOf } from "../../../_internal/bytes.ts";
import { shorten } from "../../_core/fault.ts";
import { TOKEN_WORDS } from "../../document/_tape.ts";
import type { Write, Writing } from "../../values/write/_door.ts";
import { ARRAY_TAGS, type Codec, refuse } from "../codec/_codec.ts";
import { BaseContract, codecOf, contractList } from "../_base_contract.ts";
import { readThen } from "../codec/_user_code.ts";
import type { Reading } from "../codec/_reading.ts";
import type { Contract, Infer } from "../contract.ts";

const AN_ARRAY = "an array";

function arrayCodec<T>(item: Codec<T>): Codec<T[]> {
  const { read, write } = item;
  return {
    tags: ARRAY_TAGS,
    expected: () => AN_ARRAY,
    read(from, token): T[] {
      const { tape } = from;
      if (!tape.isArray(token)) {
        return from.mismatch(token, AN_ARRAY);
      }
      // An array that grows by `push` starts with room for 17, which the collector then has to move.
      const closer = tape.closer(token);
      let count = 0;
      for (let at = token + TOKEN_WORDS; at < closer; at = tape.next(at)) {
        count++;
      }
      const items = new Array<T>(count);
      for (
        let i = 0, at = token + TOKEN_WORDS;
        i < count && !from.ruledOut;
        i++
      ) {
        items[i] = read(from, at);
        at = tape.next(at);
      }
      return items;
    },
    accepts: Array.isArray,
    write(to, value): void {
      if (!Array.isArray(value)) return writeSource(to, value, write);
      to.out.startArray();
      to.entries(value, write);
      to.close();
    },
  };
}

/** Writes what stands for an array but is none, which only a stream allows. */
function writeSource(to: Writing, value: unknown, write: Write): void {
  if (to.takesAsArray(value)) return to.items(value, write);
  const hint = Symbol.asyncIterator in Object(value)
    ? "only serializeToStream takes an async iterable, and not under refine"
    : undefined;
  refuse(to.out, value, AN_ARRAY, hint);
}

/** A codec for an iterable, which `fill` makes from an array. */
export function iterableCodec<T, C>(
  item: Codec<T>,
  fill: (items: T[], from: Reading, token: number) => C,
  expected: string,
  accepts: (value: unknown) => boolean,
): Codec<C> {
  const codec = arrayCodec(item);
  return {
    tags: ARRAY_TAGS,
    expected: codec.expected,
    read: readThen(codec.read, fill),
    accepts,
    write(to, value): void {
      if (!accepts(value)) refuse(to.out, value, expected);
      to.items(value as object, item.write);
    },
  };
}

/**
 * An array. `serializeToStream` also takes any sync or async iterable for it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.array(t.bigint()).deserialize("[1, 2]"), [1n, 2n]);
 * ```
 */
export function array<T>(item: Contract<T>): Contract<T[]> {
  return new BaseContract(
    { kind: "array", item },
    arrayCodec(codecOf(item, "item")),
  );
}

/**
 * An array of exactly these items.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.tuple([t.string(), t.number()]).deserialize('["kg", 81]'), ["kg", 81]);
 * ```
 */
export function tuple<const C extends readonly Contract[]>(
  items: C,
): Contract<{ -readonly [K in keyof C]: Infer<C[K]> }> {
  const list = contractList("items", items);
  const codecs = list.map((item) => codecOf(item, "items"));
  const expected = `an array of ${codecs.length} item${
    codecs.length === 1 ? "" : "s"
  }`;
  const accepts = (value: unknown): value is unknown[] =>
    Array.isArray(value) && value.length === codecs.length;
  const writeItem: Write = (to, item) =>
    codecs[to.out.nextKey as number]!.write(to, item);
  return new BaseContract({ kind: "tuple", items: list }, {
    tags: ARRAY_TAGS,
    expected: () => expected,
    read(from, token): never {
      if (!from.tape.isArray(token)) return from.mismatch(token, expected);
      const children = from.tape.children(token);
      if (children.length !== codecs.length) {
        return from.mismatch(token, expected, `it has ${children.length}`);
      }
      const values = [];
      for (let i = 0; i < codecs.length; i++) {
        values.push(codecs[i]!.read(from, children[i]!));
      }
      return values as never;
    },
    accepts,
    write(to, value): void {
      if (!accepts(value)) {
        refuse(
          to.out,
          value,
          expected,
          Array.isArray(value) ? `it has ${value.length}` : undefined,
        );
      }
      to.out.startArray();
      to.entries(value, writeItem);
      to.close();
    },
  });
}

/**
 * A `Set`, as an array. An item that is repeated counts once, or under
 * `duplicates: "reject"` is an error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.set(t.string()).deserialize('["a", "b"]'), new Set(["a", "b"]));
 * ```
 */
export function set<T>(item: Contract<T>): Contract<Set<T>> {
  function fill(items: T[], from: Reading, token: number): Set<T> {
    const { tape } = from;
    if (tape.settings.duplicates !== "reject") return new Set(items);
    const seen = new Set<T>();
    for (const [index, child] of tape.children(token).entries()) {
      if (seen.size < seen.add(items[index]!).size) continue;
      from.report(child, () => ({
        code: "duplicate",
        detail: `the item ${
          shorten(tape.text(child))
        } occurs twice in one set; remove one`,
      }));
    }
    return seen;
  }
  return new BaseContract(
    { kind: "set", item },
    iterableCodec(
      codecOf(item, "item"),
      fill,
      "a Set",
      (value) => tagOf(value) === "Set",
    ),
  );
}
