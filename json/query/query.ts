// JSONPath on input that is in memory. Whatever is queried, the path is
// evaluated on an index and gives tokens of it. For text or an element, those
// become elements. A node is queried on the index of its text, and the results
// are then found in the tree by their keys.

import {
  asElement,
  elementAt,
  type JsonElement,
  tapeOf,
  tokenOf,
} from "../document/json_element.ts";
import { typeError } from "../../_internal/argument.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { isJsonInput } from "../_core/input.ts";
import { START } from "../_core/place.ts";
import { toSettings } from "../_core/settings.ts";
import { indexUtf8, parseTape } from "../document/_parse.ts";
import { Tape, TOKEN_WORDS } from "../document/_tape.ts";
import type { JsonDocument } from "../document/json_document.ts";
import type { JsonNode } from "../node/json_node.ts";
import type { JsonInput } from "../options.ts";
import { Evaluator } from "./_evaluator.ts";
import { type Path, soleKey } from "./_syntax_tree.ts";
import { type JsonPath, toPath } from "./json_path.ts";
import type { QueryLimits, QueryOptions } from "./query_options.ts";

/** An index of fewer words than this is not worth giving back. */
const LARGE_INDEX = 4096;
/** Results are copied if they have at most this share of its words. */
const SMALL_SHARE = 0.25;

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
    const tape = tapeOf(element);
    evaluator.begin(tape, tokenOf(element));
    return evaluator.follow(parsed.segments, tokenOf(element))
      .map((token) => elementAt(tape, token));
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
  return nodesAt(tape, tokens, root, node);
}

/**
 * The node for each of `tokens`, given the node `top` of their ancestor `root`.
 * Each value on the way is entered once, whatever the order of the tokens.
 */
function nodesAt(
  tape: Tape,
  tokens: readonly number[],
  root: number,
  top: JsonNode,
): JsonNode[] {
  /** A value on the way down to a token, with the child that was looked at last and its position. */
  const ancestor = (token: number, node: JsonNode) => {
    const name = tape.isObject(token) ? TOKEN_WORDS : 0;
    return { token, node, name, child: token + TOKEN_WORDS + name, index: 0 };
  };
  const nodes = new Map<number, JsonNode>();
  const open = [ancestor(root, top)];
  for (const token of Int32Array.from(tokens).sort()) {
    while (token >= tape.next(open.at(-1)!.token)) open.pop();
    let parent = open.at(-1)!;
    while (parent.token !== token) {
      const { name, node } = parent;
      for (; tape.next(parent.child) <= token; parent.index++) {
        parent.child = tape.next(parent.child) + name;
      }
      const key = name ? tape.string(parent.child - name) : parent.index;
      open.push(parent = ancestor(parent.child, node.require(key)));
    }
    nodes.set(token, parent.node);
  }
  return tokens.map((token) => nodes.get(token)!);
}

/**
 * The elements for `tokens` of a whole input's tape, which the caller has no
 * more use for.
 *
 * Nobody can dispose of that index, and it is about as large as the input. The
 * results usually need very little of it. So as a fast path they get a copy of
 * their own words, and the rest goes back to the pool, which spares the next
 * query fresh memory and the collector its most costly work.
 */
function resultsOf(tape: Tape, tokens: readonly number[]): JsonElement[] {
  let size = 0;
  for (const token of tokens) size += tape.next(token) - token;
  const worthCopying = fastPaths && tape.size >= LARGE_INDEX &&
    size <= SMALL_SHARE * tape.size && !tape.oversized;
  if (!worthCopying) return tokens.map((token) => elementAt(tape, token));
  const copy = copyValues(tape, tokens, size);
  tape.release();
  return copy.origin.roots.map((root) => elementAt(copy, root));
}

/** A tape over the same bytes whose roots are the values at `tokens`, which have `size` words in all. */
function copyValues(tape: Tape, tokens: readonly number[], size: number): Tape {
  const { bytes, settings, words: from } = tape;
  const words = new Int32Array(size);
  let written = 0;
  const roots = tokens.map((token) => {
    const root = written;
    for (const end = tape.next(token); token < end;) {
      words[written++] = from[token++]!;
    }
    return root;
  });

  const copy = new Tape(bytes, settings);
  copy.words = words;
  copy.size = size;
  copy.strict = tape.strict;
  copy.origin = {
    position: START,
    roots,
    pointerOf: lazyPointers(copy, tokens),
  };
  return copy;
}

/** A pointer needs what lies around a result, so asking for the first one indexes the input again. */
function lazyPointers(
  { bytes, settings }: Tape,
  tokens: readonly number[],
): (ordinal: number) => string {
  let whole: Tape | undefined;
  return (ordinal) => {
    whole ??= indexUtf8({ bytes, encoding: "utf-8" }, settings);
    return whole.pointerOf(tokens[ordinal]!);
  };
}
