/** `JsonNode` against an editor that keeps comments, and `createPatch`. */
import assert from "node:assert/strict";
import fastJsonPatch from "fast-json-patch";
import { applyEdits, modify } from "jsonc-parser";
import { createPatch, JsonNode } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, records, tweets } from "../data.ts";

const FORMATTING = { formattingOptions: { insertSpaces: true, tabSize: 2 } };

/** Parses, sets the name of one tweet's user, and prints. */
const oneEdit: Comparison = {
  name: "JsonNode: one edit to tweets",
  against: ["jsonc-parser"],
  prepare() {
    const text = decode(tweets());
    const expected = JSON.parse(text);
    expected.statuses[50].user.name = "Ada";
    const path = ["statuses", 50, "user", "name"];
    return {
      ferrule() {
        const root = JsonNode.parse(text);
        root.setAt("/statuses/50/user/name", "Ada");
        return root.toString();
      },
      peers: [() => applyEdits(text, modify(text, path, "Ada", FORMATTING))],
      check: (edited) =>
        assert.deepEqual(JSON.parse(edited as string), expected),
    };
  },
};

/** Two values that share nothing, as they do when both were read from text. */
function diff<T>(
  name: string,
  load: () => T,
  edit: (copy: T) => unknown,
): Comparison {
  return {
    name: `createPatch: ${name}`,
    against: ["fast-json-patch"],
    prepare() {
      const text = JSON.stringify(load());
      const from = JSON.parse(text);
      const edited = JSON.parse(text);
      edit(edited);
      const to = JSON.parse(JSON.stringify(edited));
      return {
        ferrule: () => createPatch(from, to),
        peers: [() => fastJsonPatch.compare(from, to)],
        check(patch) {
          const { newDocument } = fastJsonPatch.applyPatch(
            JSON.parse(text),
            patch as [],
          );
          assert.deepEqual(newDocument, to);
        },
      };
    },
  };
}

export const comparisons: Comparison[] = [
  oneEdit,
  diff(
    "tweets, three edits",
    () => JSON.parse(decode(tweets())),
    ({ statuses }) => {
      statuses[3].text = "Edited";
      statuses[50].user.pronouns = "she";
      delete statuses[90].user.name;
    },
  ),
  diff(
    "records, one inserted",
    () => records(10_000),
    (rows) => rows.splice(5000, 0, { ...rows[0]!, id: 1 }),
  ),
];
