import { typeError } from "../../_internal/argument.ts";
import { isJsonInput } from "../_core/input.ts";
import { toSettings } from "../_core/settings.ts";
import { parseTape } from "../document/_parse.ts";
import type { JsonDocument } from "../document/json_document.ts";
import {
  elementAt,
  type JsonElement,
  tapeOf,
  tokenOf,
} from "../document/json_element.ts";
import type { JsonNode } from "../node/json_node.ts";
import type { JsonInput } from "../options.ts";
import { asElement } from "../values/write/_elements.ts";
import { Evaluator } from "./_evaluator.ts";
import { locate } from "./_locate.ts";
import { resultsOf } from "./_results.ts";
import { type JsonPath, toPath } from "./json_path.ts";
import type { QueryLimits, QueryOptions } from "./query_options.ts";
import { type Path, soleKey } from "./syntax/_tree.ts";

/**
 * Finds the values that a JSONPath (RFC 9535) selects, in the RFC's order.
 *
 * The path runs on the index, so only the results are ever built. `$` is the
 * value that is passed, and each result has its pointer and location in the
 * whole input. Bytes are not copied: leave them unchanged while the results are
 * in use. Numbers compare exactly, and repeated names follow `duplicates`.
 *
 * Text that is not a path is a `SyntaxError`. A path that takes more work than
 * `maxSteps` allows is a `JsonError` with the code `limit`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { query } from "@ferrule/core/json";
 *
 * const rows = '[{"id": 9007199254740992}, {"id": 9007199254740993, "n": 4}]';
 * const found = query(rows, "$[?@.id == 9007199254740993].n");
 * assert.deepEqual(found.map((n) => [n.pointer, n.getInt32()]), [["/1/n", 4]]);
 * ```
 */
export function query(
  input: JsonInput | JsonDocument | JsonElement,
  path: string | JsonPath,
  options?: QueryOptions,
): JsonElement[];
/**
 * Finds the live nodes that a JSONPath selects in a tree as it stands now.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonNode, query } from "@ferrule/core/json";
 *
 * const config = JsonNode.parse('[{"port": 80 }, {"port": 22}] // hosts');
 * for (const port of query(config, "$[?@.port == 80].port")) port.replace(443);
 * assert.equal(config.toString(), '[{"port": 443 }, {"port": 22}] // hosts');
 * ```
 */
export function query(
  node: JsonNode,
  path: string | JsonPath,
  options?: QueryLimits,
): JsonNode[];
export function query(
  input: JsonInput | JsonDocument | JsonElement | JsonNode,
  path: string | JsonPath,
  options?: QueryOptions,
): JsonElement[] | JsonNode[] {
  const parsed = toPath(path);
  const settings = toSettings(options);
  const evaluator = new Evaluator(options?.maxSteps);
  if (isJsonInput(input)) {
    const tape = parseTape(input, settings);
    evaluator.begin(tape, 0);
    return resultsOf(tape, evaluator.follow(parsed.segments, 0));
  }
  if (isNode(input)) return queryNode(input, parsed, evaluator);
  const element = asElement(Object(input));
  if (element !== undefined) {
    return queryElement(element, parsed, evaluator);
  }
  throw typeError(
    "query JSON",
    "input",
    input,
    "JSON text or bytes, a JsonDocument, a JsonElement or a JsonNode; " +
      "serialize a plain value first, and give a stream to queryStream",
  );
}

/** A node is known by its methods, so that querying bytes bundles no code for editing. */
function isNode(value: unknown): value is JsonNode {
  return typeof (value as Partial<JsonNode> | null)?.setComment === "function";
}

function queryElement(
  element: JsonElement,
  { segments }: Path,
  evaluator: Evaluator,
): JsonElement[] {
  const tape = tapeOf(element);
  const root = tokenOf(element);
  evaluator.begin(tape, root);
  return evaluator.follow(segments, root).map((token) =>
    elementAt(tape, token)
  );
}

/** Evaluates on the index of the node's text, and makes nodes only on the way to the results. */
function queryNode(
  node: JsonNode,
  { segments, filtersUseRoot }: Path,
  evaluator: Evaluator,
): JsonNode[] {
  // Edited text has to be indexed again, so the path is first followed as far
  // as plain names and indices go, which leaves less of it.
  let followed = 0;
  for (; followed < segments.length && !filtersUseRoot; followed++) {
    const key = soleKey(segments[followed]!);
    if (key === undefined || typeof key === "number" && key < 0) break;
    const child = node.get(key);
    if (child === undefined) return [];
    node = child;
  }
  if (followed === segments.length) return [node];

  const element = asElement(node)!;
  const tape = tapeOf(element);
  const root = tokenOf(element);
  // The index of edited text knows nothing of where that stands in the tree.
  evaluator.begin(tape, root, node);
  const tokens = evaluator.follow(segments.slice(followed), root);
  return locate(tape, root, tokens, node, (parent, key) => parent.require(key));
}
