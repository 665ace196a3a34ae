import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { JSONPathEnvironment, type JSONValue } from "json-p3";
import { NEEDS_DATA, SEEDED } from "../../_tools/testing.ts";
import { JsonNode, JsonPath, query } from "../mod.ts";
import { toPointer } from "../_core/place.ts";
import { anyPath, complianceCases, smallValue } from "./_testing.ts";

/** The pointer for a normalized path, such as `$['a'][0]`. */
function pointerFor(path: string): string {
  const keys = [...path.matchAll(/\[(?:(\d+)|'((?:[^'\\]|\\.)*)')\]/gs)];
  return toPointer(keys.map(([, index, name]) =>
    index ?? JSON.parse(
      `"${
        name!.replace(
          /\\.|"/g,
          (text) => text === "\\'" ? "'" : text === '"' ? '\\"' : text,
        )
      }"`,
    )
  ));
}

/** A tree of `text` in which the root counts as edited. */
function edited(text: string): JsonNode {
  const root = JsonNode.parse(text);
  if (root.kind === "object") root.set("added", 1).detach();
  if (root.kind === "array") root.push(1).detach();
  return root;
}

const WAYS = {
  elements: (text: string, path: string) => query(text, path),
  nodes: (text: string, path: string) => query(JsonNode.parse(text), path),
  "edited nodes": (text: string, path: string) => query(edited(text), path),
};

test("the compliance suite's invalid paths are refused", NEEDS_DATA, () => {
  const cases = complianceCases();
  assert.equal(cases.length, 703);
  for (const { name, selector, invalid_selector } of cases) {
    if (!invalid_selector) continue;
    assert.throws(
      () => JsonPath.parse(selector),
      { name: "SyntaxError", message: /^Cannot parse JSONPath at column \d+/ },
      name,
    );
  }
});

for (const [way, run] of Object.entries(WAYS)) {
  test(`the compliance suite passes on ${way}`, NEEDS_DATA, () => {
    for (const each of complianceCases()) {
      if (each.invalid_selector) continue;
      const found = run(JSON.stringify(each.document), each.selector);
      const actual = [
        found.map((one) => one.toValue()),
        found.map((one) => one.pointer),
      ];
      const paths = each.results_paths ?? [each.result_paths!];
      const allowed = (each.results ?? [each.result]).map((
        values,
        i,
      ) => [values, paths[i]!.map(pointerFor)]);
      if (!allowed.some((one) => isDeepStrictEqual(one, actual))) {
        assert.deepEqual(actual, allowed[0], each.name);
      }
    }
  });
}

/** json-p3, but for one fault: its `match` turns what is not a string into one, where the RFC has false. */
function oracle(): JSONPathEnvironment {
  const environment = new JSONPathEnvironment();
  const match = environment.functionRegister.get("match")!;
  const call = match.call.bind(match);
  match.call = (text, pattern) =>
    typeof text === "string" && call(text, pattern);
  return environment;
}

test("random paths select what json-p3 selects, in the same order", () => {
  const jsonpath = oracle();
  let matched = 0;
  fc.assert(
    fc.property(
      fc.array(smallValue(), { minLength: 3, maxLength: 3 }),
      anyPath(),
      (values, path) => {
        for (const value of [values, ...values]) {
          const expected = jsonpath.query(path, value as JSONValue).nodes
            .map(({ location }) => toPointer(location));
          if (expected.length > 0) matched++;
          for (const run of Object.values(WAYS)) {
            const found = run(JSON.stringify(value), path);
            assert.deepEqual(found.map((one) => one.pointer), expected);
          }
        }
      },
    ),
    { ...SEEDED, numRuns: 500 },
  );
  assert.ok(matched > 300, `only ${matched} queries selected anything`);
});
