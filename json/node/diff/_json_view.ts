import { isPlainContainer, setOwn } from "../../_core/plain_values.ts";
import { toSettings } from "../../_core/settings.ts";
import { parseTape } from "../../document/_parse.ts";
import { tapeOf, tokenOf } from "../../document/json_element.ts";
import { JsonError } from "../../json_error.ts";
import { JsonNumber } from "../../json_number.ts";
import { serialize } from "../../values/serialize.ts";
import { asElement } from "../../values/write/_elements.ts";
import { applyToJson, isOmitted } from "../../values/write/_to_json.ts";
import { exactValue } from "./_exact_value.ts";

/** An object whose own enumerable properties are its members. */
export type Members = Record<string, unknown>;

/** One level of JSON. What is inside an array or object may still be any value. */
export type Json =
  | null
  | boolean
  | string
  | number
  | bigint
  | JsonNumber
  | unknown[]
  | Members;

/** Recursion stops at this depth, where each walk has a way to do without it. */
export const MAX_RECURSION = 256;

const ANY_JSON = { nonFinite: "bare", maxDepth: Infinity } as const;

export function isContainer(
  json: Json | undefined,
): json is unknown[] | Members {
  return typeof json === "object" && json !== null &&
    !(json instanceof JsonNumber);
}

/**
 * Shows the values of one `createPatch` call as the JSON that `serialize` writes
 * for them, a level at a time. Plain data is shown as it is. Anything else is
 * left to `serialize` and read back, so that the two cannot disagree.
 */
export class JsonView {
  readonly #roots: readonly unknown[];
  #converted: Map<object, Json> | undefined;
  #checked = false;

  constructor(roots: readonly unknown[]) {
    this.#roots = roots;
  }

  /** The JSON of a member's value, or `undefined` if the member is left out. */
  member(value: unknown, key: string | number): Json | undefined {
    if (
      typeof value === "string" || typeof value === "number" ||
      isPlainContainer(value)
    ) {
      return value as Json;
    }
    return value === null || typeof value === "boolean"
      ? value
      : this.#unusual(value, key);
  }

  #unusual(value: unknown, key: string | number): Json | undefined {
    value = applyToJson(value, key);
    if (isOmitted(value)) return undefined;
    if (
      typeof value !== "object" || value === null ||
      value instanceof JsonNumber || isPlainContainer(value)
    ) {
      return value as Json;
    }
    this.#converted ??= new Map();
    let json = this.#converted.get(value);
    if (json === undefined) {
      this.#converted.set(value, json = this.#convert(value));
    }
    return json;
  }

  /** The JSON of an array's item. */
  item(array: readonly unknown[], index: number): Json {
    return this.member(array[index], index) ?? null;
  }

  /** The JSON of a whole document. */
  root(value: unknown): Json {
    const json = this.member(value, "");
    return json === undefined ? this.#convert(value) : json;
  }

  /** JSON all the way down, in containers that nothing else has. */
  copy(json: Json, depth = 0): Json {
    if (!isContainer(json)) return json;
    if (depth === MAX_RECURSION) return this.#convert(json);
    if (Array.isArray(json)) {
      const items: unknown[] = [];
      for (let i = 0; i < json.length; i++) {
        items.push(this.copy(this.item(json, i), depth + 1));
      }
      return items;
    }
    const members: Members = {};
    for (const name of Object.keys(json)) {
      const member = this.member(json[name], name);
      if (member !== undefined) {
        setOwn(members, name, this.copy(member, depth + 1));
      }
    }
    return members;
  }

  /** Throws what `serialize` would for the whole documents. A walk that gets deep calls it, as it may be in a cycle. */
  checkWritable(): void {
    if (this.#checked) return;
    this.#checked = true;
    for (const root of this.#roots) serialize(root, ANY_JSON);
  }

  #convert(value: unknown): Json {
    const element = asElement(Object(value));
    if (element) return exactValue(tapeOf(element), tokenOf(element)) as Json;
    try {
      return exactValue(
        parseTape(serialize(value, ANY_JSON), toSettings(ANY_JSON)),
        0,
      ) as Json;
    } catch (error) {
      // The same fault in a whole document has the pointer that the user needs.
      if (error instanceof JsonError) this.checkWritable();
      throw error;
    }
  }
}
