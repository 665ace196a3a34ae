// The public face of a tree. Each method checks its arguments and then hands
// the work to `_edits.ts`, `_text.ts` or `layout/`. A node holds nothing but
// its `Value`, and each value has at most one node, so nodes compare by
// identity.

import {
  checkInteger,
  checkOptions,
  constructorError,
  typeError,
} from "../../_internal/argument.ts";
import {
  absentError,
  atomically,
  descend,
  EDIT,
  type Entry,
  kindError,
  locationOf,
  placeOf,
  pointerOf,
  requireKeys,
  rootOf,
  type Transaction,
  Value,
  withNodePlaces,
} from "./_tree.ts";
import { checkKey, parsePointer } from "../_core/place.ts";
import type { Token } from "../_core/scalars.ts";
import { BOOLEANS, choice, type NumberRules } from "../_core/settings.ts";
import { Handle } from "../document/_handle.ts";
import type { JsonKind } from "../document/_tape.ts";
import { toValue } from "../document/_values.ts";
import { elementAt, type JsonElement } from "../document/json_element.ts";
import {
  errorAt,
  type JsonLocation,
  type Place,
  shorten,
} from "../json_error.ts";
import type { JsonInput } from "../options.ts";
import {
  equal,
  insert,
  type NewValue,
  put,
  putAt,
  removeEntry,
  renameEntry,
  replace,
  toNewValue,
} from "./_edits.ts";
import {
  buildRoot,
  copyRoot,
  indexedText,
  parseRoot,
  toOriginalEncoding,
  toText,
} from "./_text.ts";
import {
  commentsSaying,
  readComments,
  textOf,
  writeComments,
} from "./layout/_comments.ts";
import { format } from "./layout/_reformat.ts";
import type {
  CommentPlace,
  JsonNodeFormatOptions,
  JsonNodeFromOptions,
  JsonNodeOptions,
  JsonNodeSetOptions,
  JsonNodeValueOptions,
} from "./node_options.ts";

const PLACES = ["before", "after", "inside"] as const;

/** How many nodes have been made for values inside a container. */
let innerNodes = 0;

/**
 * Shows a node as an object whose one property is its current text. A Proxy is
 * much quicker to make than a getter that is an own property.
 */
const AS_TEXT: ProxyHandler<JsonNode> = {
  ownKeys: () => ["text"],
  get: (node, key) => key === "text" ? node.toString() : undefined,
  getOwnPropertyDescriptor: (node, key) =>
    key === "text"
      ? { value: node.toString(), enumerable: true, configurable: true }
      : undefined,
};

/**
 * One value of a mutable tree that keeps its text: comments, layout, spelling
 * and encoding. An edit changes only the bytes that it must, and one that
 * throws changes nothing. It has the getters of `JsonGetters`, and iterating over
 * it gives an array's items as they stand when the loop starts.
 *
 * Where a method takes a value, that is anything `serialize` writes, or a node
 * with no parent, which is attached and not copied.
 *
 * | Operation | Cost |
 * | --- | --- |
 * | `parse` | One index pass; nodes are made as they are asked for |
 * | `get`, `set`, `insert`, `delete`, `rename` | O(log entries), after one pass over the container |
 * | `toBytes`, `toValue`, `equals` | O(size of the value) |
 * | `clone` | O(1) if the value is unedited, or else O(its size) |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonNode } from "@ferrule/core/json";
 *
 * const root = JsonNode.parse('{\n  "wait": 5 // seconds\n}');
 * root.set("tries", 2);
 * assert.equal(root.toString(), '{\n  "wait": 5, // seconds\n  "tries": 2\n}');
 * ```
 */
export class JsonNode extends Handle<JsonNode> {
  readonly #value: Value;
  /**
   * What deep comparisons see, since they read only own properties. For a root it
   * is the text. To show that for every node would slow a walk by a fifth, so any
   * other has a number, which makes it equal to itself alone.
   *
   * @ignore
   */
  protected readonly compared: object | number;

  /** @ignore */
  private constructor(value: Value) {
    super();
    if (!(value instanceof Value)) {
      throw constructorError(
        "JsonNode",
        "JsonNode.parse(json) or JsonNode.from(value)",
      );
    }
    this.#value = value;
    this.compared = value.entry ? ++innerNodes : new Proxy(this, AS_TEXT);
  }

  /** @ignore See {@linkcode nodeOf}. */
  private static wrap(value: Value): JsonNode {
    return (value.node ??= new JsonNode(value)) as JsonNode;
  }

  /** @ignore See {@linkcode valueOf}. */
  private static unwrap(node: JsonNode): Value {
    return node.#value;
  }

  /** Parses whole input. Bytes are not copied: leave them unchanged while the tree is in use. */
  static parse(input: JsonInput, options?: JsonNodeOptions): JsonNode {
    return nodeOf(parseRoot(input, options));
  }

  /** A tree for a copy of `value`. It is compact, and takes on the layout of a place where it is put. */
  static from<T>(value: T, options?: JsonNodeFromOptions<T>): JsonNode {
    return nodeOf(buildRoot(value, options));
  }

  /** What kind of value this is. */
  get kind(): JsonKind {
    return this.#value.kind;
  }

  /** How many items an array has, or how many distinct names an object has. */
  get length(): number {
    return requireKind(this.#value, "container").length;
  }

  /** The container that this is in, or `undefined` for a root. */
  get parent(): JsonNode | undefined {
    const { entry } = this.#value;
    return entry && nodeOf(entry.container);
  }

  /** The top of the tree, which may be this node. */
  get root(): JsonNode {
    return nodeOf(rootOf(this.#value));
  }

  /** The name or index that the parent has this under. */
  get key(): string | number | undefined {
    return this.#value.entry?.key;
  }

  /** The position among the parent's items or members. */
  get index(): number | undefined {
    return this.#value.entry?.index;
  }

  /** The JSON Pointer from the root, as the tree stands now. */
  get pointer(): string {
    return pointerOf(this.#value);
  }

  /** Where the value started in the parsed input, or `undefined` if an edit wrote it. */
  get location(): JsonLocation | undefined {
    return locationOf(this.#value);
  }

  /** An object's member by name or an array's item by index, or `undefined`. */
  get(key: string | number): JsonNode | undefined {
    const entry = this.#value.find(checkKey("get child", key));
    return entry && nodeOf(entry.child);
  }

  /** As `get`, but what is absent is a `missing` error. */
  require(key: string | number): JsonNode {
    const child = this.get(key);
    if (child === undefined) throw absentError(this.#value, [key]);
    return child;
  }

  /** The node at a JSON Pointer from here, or `undefined`. */
  at(pointer: string): JsonNode | undefined {
    const keys = parsePointer(pointer);
    const [value, depth] = descend(this.#value, keys);
    return depth === keys.length ? nodeOf(value) : undefined;
  }

  /** As `at`, but what is absent is a `missing` error. */
  requireAt(pointer: string): JsonNode {
    return nodeOf(requireKeys(this.#value, parsePointer(pointer)));
  }

  /** @ignore */
  protected createIterator(): IterableIterator<JsonNode> {
    const array = this.#value;
    if (!array.isArray) {
      const hint = "iterate an object with entries()";
      throw kindError(array, "an array", undefined, hint);
    }
    return array.entries().map(({ child }) => nodeOf(child)).values();
  }

  /** An object's members as they stand now, in the order written, each name once. Any other kind is a `type` error. */
  entries(): IterableIterator<[name: string, value: JsonNode]> {
    return requireKind(this.#value, "object").entries()
      .map(({ name, child }): [string, JsonNode] => [name!, nodeOf(child)])
      .values();
  }

  /** Sets a member, or an item up to the array's length, and returns its node. Comments stay. */
  set(
    key: string | number,
    value: unknown,
    options?: JsonNodeSetOptions,
  ): JsonNode {
    const named = typeof checkKey("set child", key) === "string";
    const sorted = sortedOption(options);
    const container = this.#value;
    const given = newValueFor(container, value);
    requireKind(container, named ? "object" : "array", EDIT);
    if (typeof key === "number" && !container.find(key)) {
      checkInteger("set item", "key", key, 0, container.length);
    }
    return edit((transaction) =>
      put(transaction, container, key, given, sorted)
    );
  }

  /**
   * Sets the value at a JSON Pointer and returns its node. `-` appends to an
   * array. A missing parent of `-` becomes an array, and any other an object.
   */
  setAt(
    pointer: string,
    value: unknown,
    options?: JsonNodeSetOptions,
  ): JsonNode {
    const keys = parsePointer(pointer);
    const sorted = sortedOption(options);
    const given = newValueFor(this.#value, value);
    return edit((transaction) =>
      putAt(transaction, this.#value, keys, given, sorted)
    );
  }

  /** Adds an item at `index`, or with a new `name` a member, and returns its node. */
  insert(index: number, value: unknown, options?: { name?: string }): JsonNode {
    const given = newValueFor(this.#value, value);
    return this.#insert(index, given, nameToInsert(this.#value, options));
  }

  /** Adds an item at the end of an array, and returns its node. */
  push(value: unknown): JsonNode {
    const given = newValueFor(this.#value, value);
    return this.#insert(requireKind(this.#value, "array", EDIT).length, given);
  }

  #insert(index: number, given: NewValue, name?: string): JsonNode {
    const container = this.#value;
    checkInteger("insert child", "index", index, 0, container.length);
    const next = container.list.at(index);
    return edit((transaction) =>
      insert(transaction, container, next, name ?? index, given)
    );
  }

  /** Removes a member or an item, with its own comments. Returns whether there was one. */
  delete(key: string | number): boolean {
    return remove(this.#value.find(checkKey("delete child", key)));
  }

  /** As `delete`, for the value at a JSON Pointer. */
  deleteAt(pointer: string): boolean {
    if (pointer === "" && this.#value.entry === undefined) {
      throw new TypeError(
        'Cannot delete node: "pointer" is "", but a root can only be replaced',
      );
    }
    const node = this.at(pointer);
    return remove(node && node.#value.entry);
  }

  /** Takes this node out of its parent, if it has one. Its own comments go with it. */
  detach(): this {
    remove(this.#value.entry);
    return this;
  }

  /** Gives a member a name that is not taken, in place. Returns whether there was such a member. */
  rename(name: string, newName: string): boolean {
    const object = requireKind(this.#value, "object", EDIT);
    if (typeof name !== "string") {
      throw typeError("rename member", "name", name, "a string");
    }
    const entry = object.find(name);
    if (entry && newName !== name) {
      checkNewName(object, "newName", newName);
      atomically((transaction) => renameEntry(transaction, entry, newName));
    }
    return entry !== undefined;
  }

  /** Puts `value` in this node's place and returns its node. A root stays the root, and takes a copy of it. */
  replace(value: unknown): JsonNode {
    const given = newValueFor(this.#value, value);
    return edit((transaction) => replace(transaction, this.#value, given));
  }

  /** What the comments at `place` say, without their delimiters, or `undefined` if there are none. */
  getComment(place: CommentPlace = "before"): string | undefined {
    const comments = readComments(this.#value, checkPlace(this.#value, place));
    return comments.length === 0 ? undefined : textOf(comments);
  }

  /** Replaces the comments at `place`: with `//` lines, or with block comments within a line. */
  setComment(text: string, place: CommentPlace = "before"): this {
    checkPlace(this.#value, place);
    this.#setComments(place, commentsSaying(text));
    return this;
  }

  /** Removes the comments at `place`. Returns whether there were any. */
  deleteComment(place: CommentPlace = "before"): boolean {
    const found = this.getComment(place) !== undefined;
    if (found) this.#setComments(place, []);
    return found;
  }

  #setComments(place: CommentPlace, comments: readonly string[]): void {
    atomically((transaction) =>
      writeComments(transaction, this.#value, place, comments)
    );
  }

  /** A deep copy with no parent, and with the layout and comments inside this one. */
  clone(): JsonNode {
    return nodeOf(copyRoot(this.#value));
  }

  /** Whether two values are the same, ignoring layout and member order and comparing numbers as exact decimals. */
  equals(other: JsonNode): boolean {
    if (!(other instanceof JsonNode)) {
      throw typeError("compare nodes", "other", other, "a JsonNode");
    }
    return equal(this.#value, other.#value);
  }

  /** The plain value, as `deserialize` gives it under the tree's options. */
  toValue(): unknown;
  /** The value as a contract reads it. */
  toValue<T>(options: JsonNodeValueOptions<T>): T;
  toValue(options?: JsonNodeValueOptions<unknown>): unknown {
    const value = this.#value;
    if (
      options !== undefined && typeof options?.type?.deserialize !== "function"
    ) {
      throw typeError("read node", "type", options?.type, "a contract");
    }
    const [tape, token] = indexedText(value);
    const read = (): unknown =>
      options
        ? options.type.deserialize(elementAt(tape, token))
        : toValue(tape, token);
    return value.edited || value.text.from !== "input"
      ? withNodePlaces(value, read)
      : read();
  }

  /** The text as written, with the edits. A root has all that stands around it too. */
  override toString(): string {
    return toText(this.#value);
  }

  /** The same text in new bytes. A parsed root keeps its encoding and byte-order mark, and all else is UTF-8. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return toOriginalEncoding(this.#value);
  }

  /** The text laid out afresh, with no trailing commas, and numbers and strings as they were spelled. */
  format(options: JsonNodeFormatOptions = {}): string {
    return format(this.#value, this.#value.surroundings, options);
  }

  /** For `JSON.stringify`: the plain value. It refuses a bigint, and writes a longer decimal exactly or not at all. */
  toJSON(): unknown {
    return this.currentElement().toJSON();
  }

  /** @ignore */
  protected currentElement(): JsonElement {
    return elementAt(...indexedText(this.#value));
  }

  /** @ignore */
  protected inspected(): string {
    return `JsonNode(${shorten(this.toString(), 200)})`;
  }

  /** @ignore */
  protected currentToken(): Token {
    return this.#value.tape.token(this.#value.token);
  }

  /** @ignore */
  protected currentPlace(): Place {
    return placeOf(this.#value);
  }

  /** @ignore */
  protected numberRules(): NumberRules {
    return this.#value.tape.settings;
  }
}

/** The one node for a value of a tree. */
export function nodeOf(value: Value): JsonNode {
  return JsonNode["wrap"](value);
}

/** The value behind a node. */
export function valueOf(node: JsonNode): Value {
  return JsonNode["unwrap"](node);
}

/** What a user gave as a value for `tree`: a node, or anything that can be serialized. */
export function newValueFor(tree: Value, given: unknown): NewValue {
  return given instanceof JsonNode ? valueOf(given) : toNewValue(given, tree);
}

/** Runs an edit as one transaction, and gives the node of its result. */
export function edit(action: (transaction: Transaction) => Value): JsonNode {
  return nodeOf(atomically(action));
}

function remove(entry: Entry | undefined): boolean {
  if (entry) atomically((transaction) => removeEntry(transaction, entry));
  return entry !== undefined;
}

/** Throws unless `name` is a string that no member of `object` has. */
function checkNewName(object: Value, argument: string, name: string): void {
  if (typeof name !== "string") {
    throw typeError("name member", argument, name, "a string");
  }
  const taken = object.find(name);
  if (taken === undefined) return;
  const detail = `the object has a member ${
    shorten(JSON.stringify(name))
  } already; set it, or delete it first`;
  throw errorAt({ code: "duplicate", detail }, placeOf(taken.child), EDIT);
}

function checkPlace(value: Value, place: CommentPlace): CommentPlace {
  if (choice("place", place, PLACES) === "inside") {
    requireKind(value, "container");
  }
  return place;
}

/** Returns `value`, or throws a `type` error if it is not of the kind. */
function requireKind(
  value: Value,
  kind: "object" | "array" | "container",
  action?: string,
): Value {
  if (kind === "container") {
    if (!value.isContainer) {
      throw kindError(value, "an array or an object", action);
    }
  } else if (value.kind !== kind) {
    throw kindError(value, `an ${kind}`, action);
  }
  return value;
}

function sortedOption(options: JsonNodeSetOptions | undefined): boolean {
  checkOptions("set child", options, "{ sorted: true }");
  return choice("sorted", options?.sorted, BOOLEANS);
}

/** The new member's name in the options of `insert`, or `undefined` for an array's item. */
function nameToInsert(
  container: Value,
  options: { name?: string } | undefined,
): string | undefined {
  checkOptions("insert child", options, "{ name }");
  const name = options?.name;
  if (name !== undefined) {
    checkNewName(requireKind(container, "object", EDIT), "name", name);
  } else if (!container.isArray) {
    const hint = container.isObject
      ? "to add a member, use set(name, value) or insert(index, value, { name })"
      : undefined;
    throw kindError(container, "an array", EDIT, hint);
  }
  return name;
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface JsonNode {
  /** An array's items as they stand now, whatever the loop then changes. Any other kind is a `type` error. */ [Symbol.iterator](): IterableIterator<JsonNode>;
  /** The string, unescaped. It keeps none of the input alive. */ getString(): string;
  /** As `getString`, or `undefined`. Text too long for a string is still a `limit` error. */ tryGetString(): string | undefined;
  /** `true` or `false`. */ getBoolean(): boolean;
  /** As `getBoolean`, or `undefined`. */ tryGetBoolean(): boolean | undefined;
  /** The nearest double, as `JSON.parse` gives it. */ getNumber(): number;
  /** As `getNumber`, or `undefined`. */ tryGetNumber(): number | undefined;
  /** A number that is exactly a 32-bit integer, such as `12`, `12.0` or `1e2`. It never rounds. */ getInt32(): number;
  /** As `getInt32`, or `undefined`. */ tryGetInt32(): number | undefined;
  /** A number that is exactly an integer of up to 10,000 digits. It never rounds. */ getBigInt(): bigint;
  /** As `getBigInt`, or `undefined`. */ tryGetBigInt(): bigint | undefined;
  /** A number's exact text, such as `"19.90"`. */ getDecimal(): string;
  /** As `getDecimal`, or `undefined`. */ tryGetDecimal(): string | undefined;
  /** An ISO 8601 date or time, to the millisecond. Without an offset it is UTC. */ getDate(): Date;
  /** As `getDate`, or `undefined`. */ tryGetDate(): Date | undefined;
  /** The bytes of a base64 string, in a new array. */ getBytes(): Uint8Array<ArrayBufferLike>;
  /** As `getBytes`, or `undefined`. */ tryGetBytes(): Uint8Array<ArrayBufferLike> | undefined;
}
