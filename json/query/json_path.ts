import { typeError } from "../../_internal/argument.ts";
import { Inspectable } from "../../_internal/base_classes.ts";
import { parsePath } from "./_parser.ts";
import type { Path } from "./_syntax_tree.ts";

/**
 * A JSONPath (RFC 9535) that has been checked, for `query` and `queryStream`.
 *
 * Both take text too. Parse a path yourself to check it before there is any
 * data, or to parse it once for many queries.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonPath, query } from "@ferrule/core/json";
 *
 * const large = JsonPath.parse("$[?@ > 10]");
 * assert.deepEqual(query("[7, 12]", large).map(String), ["12"]);
 * assert.throws(() => JsonPath.parse("$[?@ === 10]"), /write == for ===/);
 * ```
 */
export class JsonPath extends Inspectable {
  // Not `#private`, so that a deep comparison sees it.
  /** @ignore */
  private readonly text: string;
  /** @ignore */
  private readonly parsed: Path;

  /** @ignore */
  private constructor(text: string) {
    super();
    this.text = text;
    this.parsed = parsePath(text);
  }

  /** Parses a path. Text that is not one is a `SyntaxError` with a `column`, counted in code points from 1. */
  static parse(text: string): JsonPath {
    if (typeof text !== "string") {
      throw typeError("parse JSONPath", "text", text, "a string");
    }
    return new JsonPath(text);
  }

  /** The path as it was written. */
  override toString(): string {
    return this.text;
  }

  /** For `JSON.stringify` and `serialize`: the path as it was written. */
  toJSON(): string {
    return this.text;
  }

  /** @ignore */
  protected inspected(): string {
    return `JsonPath(${this.text})`;
  }
}

/** The parsed form of a `path` argument. */
export function toPath(path: string | JsonPath): Path {
  if (typeof path === "string") return parsePath(path);
  if (path instanceof JsonPath) return path["parsed"];
  throw typeError("query JSON", "path", path, "a string or a JsonPath");
}
