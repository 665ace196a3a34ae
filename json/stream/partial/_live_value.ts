// The value that a `PartialJson` shows, and the builder that fills it when there is
// no contract. Only the open containers, one at each depth, and one string ever
// change. All else is finished, so a snapshot copies those containers and shares
// the rest.

import { TOO_MANY_DIGITS } from "../../_core/numbers.ts";
import { plainScalar, setOwn } from "../../_core/plain_values.ts";
import { decodeName } from "../../_core/strings.ts";
import { ARRAY, END, STRING } from "../../_core/tag.ts";
import { errorAt } from "../../json_error.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import type { GrowingString } from "./_fragments.ts";

type Container = unknown[] | Record<string, unknown>;

/** A value that is being built in document order. */
export class LiveValue {
  /** The name that the next value gets, if the innermost open container is an object. */
  name = "";
  /** The value is this array's only item, which spares the top level a case of its own. */
  readonly #root: unknown[] = [];
  #container: Container = this.#root;
  #inArray = true;
  /** The containers around the innermost, and the `name` under which each holds the next. */
  readonly #outer: Container[] = [];
  readonly #outerNames: string[] = [];
  /** A copy of `#root`, for as long as nothing has changed since it was taken. */
  #snapshot: unknown[] | undefined;

  get value(): unknown {
    return this.#root[0];
  }

  /** What was last added. */
  get last(): unknown {
    const container = this.#container;
    return Array.isArray(container) ? container.at(-1) : container[this.name];
  }

  /** Whether the innermost open object has a member called `name`. */
  has(name: string): boolean {
    return Object.hasOwn(this.#container, name);
  }

  /** Adds an item or member to the innermost open container. */
  add(value: unknown): void {
    this.#snapshot = undefined;
    if (this.#inArray) (this.#container as unknown[]).push(value);
    else setOwn(this.#container as Record<string, unknown>, this.name, value);
  }

  /** Replaces what was last added. */
  replace(value: unknown): void {
    this.#snapshot = undefined;
    setLast(this.#container, this.name, value);
  }

  /** Adds an empty container, which becomes the innermost. */
  open(isArray: boolean): void {
    const container = isArray ? [] : {};
    this.add(container);
    this.#outer.push(this.#container);
    this.#outerNames.push(this.name);
    this.#container = container;
    this.#inArray = isArray;
  }

  /** Finishes the innermost container, and returns it. */
  close(): Container {
    const closed = this.#container;
    this.#snapshot = undefined;
    this.#container = this.#outer.pop()!;
    this.#inArray = Array.isArray(this.#container);
    this.name = this.#outerNames.pop()!;
    return closed;
  }

  /**
   * Finishes the innermost container as `value`, which a contract made of it and
   * which may have more entries, in another order. It keeps its identity.
   */
  closeAs(value: unknown): unknown {
    const closed = this.close();
    if (Array.isArray(closed)) {
      const items = value as unknown[];
      for (let i = 0; i < items.length; i++) closed[i] = items[i];
      closed.length = items.length;
      return closed;
    }
    const members = value as Record<string, unknown>;
    const had = Object.keys(closed);
    const keys = Object.keys(members);
    let same = 0;
    while (same < had.length && had[same] === keys[same]) same++;
    for (let i = had.length - 1; i >= same; i--) delete closed[had[i]!];
    for (const key of keys) setOwn(closed, key, members[key]);
    return closed;
  }

  /** The value with a copy in place of each open container. */
  snapshot(): unknown {
    if (this.#snapshot === undefined) {
      let copy = shallowCopy(this.#container);
      for (let depth = this.#outer.length - 1; depth >= 0; depth--) {
        const inner = copy;
        copy = shallowCopy(this.#outer[depth]!);
        setLast(copy, this.#outerNames[depth]!, inner);
      }
      this.#snapshot = copy as unknown[];
    }
    return this.#snapshot[0];
  }
}

function shallowCopy(container: Container): Container {
  return Array.isArray(container) ? container.slice() : { ...container };
}

/** Sets an array's last item, or an object's member `name`. */
function setLast(container: Container, name: string, value: unknown): void {
  if (Array.isArray(container)) container[container.length - 1] = value;
  else setOwn(container, name, value);
}

/** Puts what a tokenizer reads into a live value. */
export interface Builder {
  /** The error for a value that does not fit, for as long as no repeated name has replaced that value. */
  readonly misfit?: { error: unknown } | undefined;
  /** The tokenizer has moved to a token. */
  onToken(): void;
  /** The tokenizer has stopped inside a string value. */
  onOpenString(): void;
}

/** Builds the values that `deserialize` does. */
export class PlainBuilder implements Builder {
  readonly #tokenizer: Tokenizer;
  readonly #live: LiveValue;
  readonly #string: GrowingString;
  /** The depth of the object whose current member is being passed over, or -1. */
  #skipDepth = -1;

  constructor(tokenizer: Tokenizer, live: LiveValue, string: GrowingString) {
    this.#tokenizer = tokenizer;
    this.#live = live;
    this.#string = string;
  }

  onToken(): void {
    const tokenizer = this.#tokenizer;
    const live = this.#live;
    const { bytes, start, at, tag, settings } = tokenizer;
    if (this.#skipDepth >= 0) {
      if (tokenizer.path.depth === this.#skipDepth) this.#skipDepth = -1;
    } else if (tag >= ARRAY) {
      live.open(tag === ARRAY);
    } else if (tokenizer.atName) {
      live.name = decodeName(bytes, start, at, tag);
      if (settings.duplicates === "first" && live.has(live.name)) {
        this.#skipDepth = tokenizer.path.depth;
      }
    } else if (tag >= STRING) {
      this.#string.finish();
    } else if (tag === END) {
      live.close();
    } else {
      const value = plainScalar(bytes, start, at, tag, settings.numbers);
      if (value === undefined) {
        throw errorAt(TOO_MANY_DIGITS, tokenizer.placeAt(start));
      }
      live.add(value);
    }
  }

  onOpenString(): void {
    if (this.#skipDepth < 0) this.#string.grow();
  }
}
