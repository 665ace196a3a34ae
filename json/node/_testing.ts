/** What the tests of `json/node/` share. */
import assert from "node:assert/strict";
import { JsonNode } from "./json_node.ts";
import type { JsonNodeOptions } from "./node_options.ts";

/** Asserts what `edit` makes of `before`, with each of the three line ends for `⏎`. */
export function assertEdit(
  before: string,
  edit: (root: JsonNode) => unknown,
  after: string,
  options?: JsonNodeOptions,
): void {
  for (const eol of before.includes("⏎") ? ["\n", "\r\n", "\r"] : ["\n"]) {
    const root = JsonNode.parse(before.replaceAll("⏎", eol), options);
    edit(root);
    assert.equal(root.toString(), after.replaceAll("⏎", eol));
  }
}
