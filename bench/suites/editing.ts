/** `JsonNode`, against the editors that keep comments. */
import assert from "node:assert/strict";
import { parse as morphParse } from "jsonc-morph";
import { applyEdits, modify } from "jsonc-parser";
import { JsonNode } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, encode, tweets } from "../data.ts";

const FORMATTING = { formattingOptions: { insertSpaces: true, tabSize: 2 } };

/** Parses, sets or deletes one member of a tweet's user, and prints. */
function oneEdit(
  verb: string,
  name: string,
  value: string | undefined,
  form: "bytes" | "text",
): Comparison {
  return {
    name: `JsonNode: parse, ${verb} one member, print: tweets as ${form}`,
    prepare() {
      const bytes = tweets();
      const text = decode(bytes);
      const expected = JSON.parse(text);
      if (value === undefined) delete expected.statuses[50].user[name];
      else expected.statuses[50].user[name] = value;
      const pointer = `/statuses/50/user/${name}`;
      const overText = (edit: (text: string) => string) => () =>
        form === "text" ? edit(text) : encode(edit(decode(bytes)));

      return {
        ferrule() {
          const root = JsonNode.parse(form === "text" ? text : bytes);
          if (value === undefined) root.deleteAt(pointer);
          else root.setAt(pointer, value);
          return form === "text" ? root.toString() : root.toBytes();
        },
        peers: {
          "jsonc-parser": overText((text) =>
            applyEdits(
              text,
              modify(text, ["statuses", 50, "user", name], value, FORMATTING),
            )
          ),
          "jsonc-morph": overText((text) => {
            const root = morphParse(text);
            const user = root.asObjectOrThrow().getIfArrayOrThrow("statuses")
              .elements()[50]!.asObjectOrThrow().getIfObjectOrThrow("user");
            const member = user.get(name);
            if (value === undefined) member!.remove();
            else if (member) member.setValue(value);
            else user.append(name, value);
            const edited = root.toString();
            root.free();
            return edited;
          }),
        },
        check(result) {
          const edited = typeof result === "string"
            ? result
            : decode(result as Uint8Array);
          assert.deepEqual(JSON.parse(edited), expected);
        },
      };
    },
  };
}

/** Parses an object of `count` commented members, sets, inserts or deletes once for each, and prints. */
function editEach(text: string, count: number): string {
  const root = JsonNode.parse(text);
  for (let i = 0; i < count; i++) {
    if (i % 3 === 0) root.set(`k${i}`, -i);
    else if (i % 3 === 1) root.insert(i >> 1, i, { name: `new${i}` });
    else root.delete(`k${i}`);
  }
  return root.toString();
}

/** The same number of edits, to one tree and to ten. Linear time gives a ratio near 1, and quadratic 0.1. */
function manyEdits(count: number): Comparison {
  const members = (length: number): string =>
    `{\n${
      Array.from({ length }, (_, i) => `  "k${i}": ${i}, // note ${i}\n`).join(
        "",
      )
    }}`;
  return {
    name: `JsonNode: ${count} edits to one object`,
    prepare() {
      const whole = members(count);
      const tenth = members(count / 10);
      return {
        ferrule: () => [editEach(whole, count)],
        peers: {
          "a tenth of them, ten times": () =>
            Array.from({ length: 10 }, () => editEach(tenth, count / 10)),
        },
        check(result) {
          const texts = result as string[];
          const size = count / texts.length;
          for (const text of texts) {
            const root = JsonNode.parse(text);
            assert.equal(
              root.length,
              size + Math.floor((size + 1) / 3) - Math.floor(size / 3),
            );
            assert.equal(root.get("k3")?.getNumber(), -3);
            assert.equal(root.get("k3")?.getComment("after"), "note 3");
          }
        },
      };
    },
  };
}

export const comparisons: Comparison[] = [
  oneEdit("set", "name", "Ada", "bytes"),
  oneEdit("add", "pronouns", "she", "bytes"),
  oneEdit("delete", "name", undefined, "bytes"),
  oneEdit("set", "name", "Ada", "text"),
  manyEdits(10_000),
];
