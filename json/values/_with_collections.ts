// The type of what a contract can write, which is more than it reads.

import type { BytesLike } from "../../_internal/bytes.ts";

/** @internal A `T` in which a list, dictionary or set of any class may stand for an array, `Map` or `Set`, and bytes in any form for a `Uint8Array`. */
export type WithCollections<T> = T extends infer Each
  ? unknown extends Each ? Each
  : Each extends readonly (infer Item)[]
    ? number extends Each["length"]
      ? Holding<WithCollections<Item>, "length", "at">
    : Each
  : Each extends Uint8Array ? BytesLike
  : Each extends Map<infer K, infer V>
    ? Holding<readonly [K, WithCollections<V>], "size", "get">
  : Each extends Set<infer Item> ? Holding<WithCollections<Item>, "size", "has">
    // Functions, and classes with private members, stay as they are.
  : { [K in keyof Each]: Each[K] } extends Each
    ? { [K in keyof Each]: WithCollections<Each[K]> }
  : Each
  : never;

/** @internal A collection, as writing knows one: by its items, its count and one method. */
type Holding<Item, Count extends string, Method extends string> =
  & object
  & Iterable<Item>
  & Record<Count, number>
  & Record<Method, unknown>;
