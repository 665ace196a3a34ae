import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { NEEDS_FAST_PATHS, SEEDED } from "../../_tools/testing.ts";
import { tiering } from "../_core/engine.ts";
import { jsonText, outcome } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { cases, samples, testBothWays, written } from "./_testing.ts";
import * as t from "./t.ts";

testBothWays("generated values come back from generated contracts", () => {
  const options = fc.constantFrom<object | undefined>(
    undefined,
    undefined,
    { indent: 2 },
    { escape: "html+ascii" },
    { quotedNumbers: true },
  );
  fc.assert(
    fc.property(samples(), options, ([contract, value], options) => {
      const text = written(contract, value, options);
      assert.deepEqual(contract.deserialize(text, options), value);
      assert.deepEqual(
        contract.deserialize(JsonDocument.parse(text).root, options),
        value,
      );
      assert.deepEqual(contract.validate(text, options), { ok: true, value });
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

testBothWays(
  "any JSON gives a value or a JsonError, and validate agrees",
  () => {
    fc.assert(
      fc.property(
        cases(),
        fc.oneof(
          jsonText(),
          samples().map(([other, value]) => other.stringify(value)),
        ),
        ({ contract }, text) => {
          const { value, fault } = outcome(() => contract.deserialize(text));
          const result = contract.validate(text);
          if (result.ok) {
            assert.deepEqual({ value: result.value, fault: undefined }, {
              value,
              fault,
            });
          } else assert.equal(result.issues[0]!.message, fault?.message);
        },
      ),
      { ...SEEDED, numRuns: 600 },
    );
  },
);

testBothWays(
  "any value is refused with a JsonError, or written as valid JSON",
  () => {
    fc.assert(
      fc.property(
        cases(),
        fc.oneof(fc.anything(), samples().map(([, value]) => value)),
        ({ contract }, value) => {
          const first = outcome(() => contract.stringify(value));
          assert.deepEqual(outcome(() => contract.stringify(value)), first);
          if (first.value !== undefined) JSON.parse(first.value);
        },
      ),
      { ...SEEDED, numRuns: 600 },
    );
  },
);

/** Runs `action` with `new Function` replaced, and gives the sources that it was asked for. */
function watchingCompiler(allowed: boolean, action: () => void): string[] {
  const original = globalThis.Function;
  const saved = { ...tiering };
  const sources: string[] = [];
  globalThis.Function = function (...parts: string[]) {
    sources.push(parts.join());
    if (!allowed) {
      throw new EvalError(
        "Code generation from strings disallowed for this context",
      );
    }
    return original(...parts);
  } as FunctionConstructor;
  try {
    action();
  } finally {
    globalThis.Function = original;
    Object.assign(tiering, saved);
  }
  return sources;
}

function roundTripMany(): void {
  const key = 'secret"];throw 1;//';
  const Rows = t.array(
    t.object({
      [key]: t.enum(["secret"]),
      other: t.field(t.int32(), { name: "secret\n*/" }),
    }),
  );
  const rows = Array.from(
    { length: 200 },
    (_, other) => ({ [key]: "secret" as const, other }),
  );
  assert.deepEqual(Rows.deserialize(Rows.serialize(rows)), rows);
}

test(
  "where compiling is forbidden it is tried once, and all still works",
  NEEDS_FAST_PATHS,
  () => {
    assert.equal(watchingCompiler(false, roundTripMany).length, 1);
  },
);

test(
  "no name or literal of the user's is in generated code",
  NEEDS_FAST_PATHS,
  () => {
    const sources = watchingCompiler(true, roundTripMany);
    assert.ok(sources.length > 0);
    for (const source of sources) assert.doesNotMatch(source, /secret/);
  },
);
