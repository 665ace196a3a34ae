import { toPointer } from "../_core/place.ts";
import {
  errorAt,
  JsonError,
  placeIn,
  restated,
  shorten,
} from "../json_error.ts";
import { removeEntry, renameEntry } from "./_edits.ts";
import { placeOf, requireKeys } from "./_errors.ts";
import { type NewValue, rootToAttach } from "./_new_value.ts";
import { malformed, type Operation } from "./_patch_operations.ts";
import { sizeOf } from "./_print.ts";
import { equal, insert, newKey, put, replace } from "./_put.ts";
import { copyRoot } from "./_roots.ts";
import { type OnIndent, Transaction } from "./_transaction.ts";
import { pointerOf, Value } from "./_tree.ts";
import { nodeOf } from "./json_node.ts";

/** Up to this width, which real documents stay within, only the indentation of a copy is counted. */
const FREE_COLUMNS = 128;

/** One attempt to apply a JSON Patch. */
export class Patcher {
  readonly #transaction = new Transaction();
  readonly #maxCopyBytes: number;
  /** What the pointers start from. An operation on `""` may put another value in its place. */
  #top: Value;
  #addedBytes = 0;

  constructor(top: Value, maxCopyBytes: number) {
    this.#top = top;
    this.#maxCopyBytes = maxCopyBytes;
  }

  /** Whether it was `maxCopyBytes` that stopped the patch. */
  get addedTooMuch(): boolean {
    return this.#addedBytes > this.#maxCopyBytes;
  }

  /** Applies every operation or none, and returns what then stands at `""`. */
  apply(patch: readonly Operation[]): Value {
    for (const [index, operation] of patch.entries()) {
      try {
        this.#transaction.onIndent = this.#countIndentation(operation);
        this.#applyOne(operation);
      } catch (error) {
        this.#transaction.rollBack();
        if (!(error instanceof JsonError)) throw error;
        throw restated(error, placeIn(error), `apply patch operation ${index}`);
      }
    }
    return this.#top;
  }

  #applyOne(operation: Operation): void {
    switch (operation.op) {
      case "add":
        return this.#add(operation.path, unshared(operation.value));
      case "remove":
        return this.#remove(operation.path);
      case "replace":
        return this.#replace(operation.path, unshared(operation.value));
      case "move":
        return this.#move(operation.from, operation.path);
      case "copy":
        return this.#copy(operation.from, operation.path);
      case "test":
        return this.#test(operation.path, unshared(operation.value));
      case "malformed":
        throw operation.error;
    }
  }

  #add(path: string[], given: NewValue): void {
    if (path.length === 0) return this.#replace(path, given);
    const container = requireKeys(this.#top, path.slice(0, -1));
    const key = newKey(container, path.at(-1)!);
    if (typeof key === "string") put(this.#transaction, container, key, given);
    else {
      const next = container.listed().list.at(key);
      insert(this.#transaction, container, next, key, given);
    }
  }

  #remove(path: string[]): void {
    if (path.length === 0) {
      throw malformed("the root cannot be removed, only replaced");
    }
    removeEntry(this.#transaction, requireKeys(this.#top, path).entry!);
  }

  #replace(path: string[], given: NewValue): void {
    const value = replace(
      this.#transaction,
      requireKeys(this.#top, path),
      given,
    );
    if (path.length === 0) this.#top = value;
  }

  #move(from: string[], path: string[]): void {
    const value = requireKeys(this.#top, from);
    if (from.every((key, i) => key === path[i])) {
      if (from.length === path.length) return;
      throw malformed(
        '"path" lies inside "from", and a value cannot move into itself',
      );
    }
    const entry = value.entry!;
    const name = path.at(-1)!;
    const renames = entry.name !== undefined && from.length === path.length &&
      path.slice(0, -1).every((key, i) => key === from[i]) &&
      entry.container.find(name) === undefined;
    if (renames) return renameEntry(this.#transaction, entry, name);
    removeEntry(this.#transaction, entry);
    this.#add(path, value);
  }

  #copy(from: string[], path: string[]): void {
    const value = requireKeys(this.#top, from);
    const { head, tail } = value.surroundings;
    // Counted first, since a copy with its index takes many times its text.
    this.#count(head.length + sizeOf(value) + tail.length, "the copies", path);
    this.#add(path, copyRoot(value));
  }

  /** Counts indentation, since a deep place can multiply the size of what is put there. */
  #countIndentation(operation: Operation): OnIndent {
    if (operation.op === "malformed") return undefined;
    const { op, path } = operation;
    if (op === "copy") {
      return (gained) => this.#count(gained, "the copies", path);
    }
    return (gained, width) => {
      const excess = Math.min(gained, width - FREE_COLUMNS);
      if (excess > 0) this.#count(excess, "deep indentation and copies", path);
    };
  }

  /** Counts `bytes` against `maxCopyBytes`. `cause` and `path` are for the error. */
  #count(bytes: number, cause: string, path: string[]): void {
    this.#addedBytes += bytes;
    if (!this.addedTooMuch) return;
    const detail = `${cause} would add more than ${this.#maxCopyBytes} ` +
      "bytes; raise maxCopyBytes if the patch is to be trusted";
    const pointer = pointerOf(this.#top) + toPointer(path);
    throw errorAt({ code: "limit", detail }, { pointer });
  }

  #test(path: string[], given: NewValue): void {
    const found = requireKeys(this.#top, path);
    const expected = rootToAttach(given, found);
    if (equal(found, expected)) return;
    const [wanted, actual] = [expected, found].map((value) =>
      shorten(nodeOf(copyRoot(value)).format({ indent: 0, comments: "skip" }))
    );
    const detail = `the test expected ${wanted} but found ${actual}`;
    throw errorAt({ code: "type", detail }, placeOf(found));
  }
}

/** A node in a patch is copied, so that the patch can be applied again. */
function unshared(given: NewValue): NewValue {
  return given instanceof Value ? copyRoot(given) : given;
}
