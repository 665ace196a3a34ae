/** Every way of reading must agree with `JSON.parse` and with every other. */
import assert from "node:assert/strict";
import { tiering } from "../../json/_core/engine.ts";
import {
  chunked,
  drain,
  expectedValue,
  factsOf,
  outcome,
  tokensOf,
} from "../../json/_testing.ts";
import {
  deserialize,
  type JsonError,
  readItems,
  readLines,
  readValues,
  reformat,
  select,
} from "../../json/mod.ts";
import { withoutFastPaths } from "../testing.ts";
import type { Case } from "./cases.ts";

/** Whether the input starts as UTF-16 does, of which `JSON.parse` and `JsonReader` know nothing. */
function looksWide(bytes: Uint8Array): boolean {
  return bytes.subarray(0, 2).some((byte) => byte === 0 || byte >= 0xfe);
}

function oracle(bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    JSON.parse(text);
  } catch {
    return undefined;
  }
  return expectedValue(text);
}

/** Checks one case, and tells whether it is valid. */
export async function checkReading(
  { bytes, options, below, pick }: Case,
): Promise<boolean> {
  // Few shapes would get hot otherwise.
  tiering.hotAfter = pick([0, 1, 64]);
  const whole = outcome(() => deserialize(bytes, options));
  assert.deepEqual(
    await withoutFastPaths(() => outcome(() => deserialize(bytes, options))),
    whole,
  );
  assert.deepEqual(
    outcome(() => deserialize(bytes)),
    outcome(() => deserialize(bytes, { encoding: "utf-8" })),
  );
  const size = bytes.length > 1000
    ? pick([300 + below(3000), 32_768])
    : pick([1, 2 + below(30)]);

  if (!looksWide(bytes)) {
    assert.deepEqual(outcome(() => deserialize(bytes)).value, oracle(bytes));
    const tokens = tokensOf(bytes, options);
    assert.deepEqual(tokens.fault, whole.fault);
    assert.deepEqual(tokensOf(chunked(bytes, size), options), tokens);
  }

  /** What a stream gives, which must not depend on chunks or on the kernel. */
  async function everyWay<T>(
    read: (source: Iterable<Uint8Array>) => Promise<T>,
  ): Promise<T> {
    const result = await read([bytes]);
    assert.deepEqual(await read(chunked(bytes, size)), result);
    assert.deepEqual(
      await withoutFastPaths(() => read(chunked(bytes, size))),
      result,
    );
    return result;
  }

  const root = await everyWay((source) => drain(select(source, [""], options)));
  assert.deepEqual(root.fault, whole.fault);
  if (!whole.fault) {
    assert.deepEqual(root.items, [{ pointer: "", value: whole.value }]);
  }

  const patterns = pick([["/*"], ["/*/*"], ["/a/*", "/0", "/*/a"], [
    "/*",
    "/*/*",
  ]]);
  const selected = await everyWay((source) =>
    drain(select(source, patterns, options))
  );
  assert.deepEqual(selected.fault, whole.fault);

  await everyWay(async (source) => {
    const { items, fault } = await drain(
      select(source, patterns, { ...options, as: "element" }),
    );
    return [
      items.map((
        { value },
      ) => [value.pointer, value.location, value.rawText()]),
      fault,
    ];
  });
  await everyWay((source) => drain(readValues(source, options)));

  const layout = {
    ...options,
    indent: pick([0, 0, 2]),
    comments: pick([options.comments, "keep"] as const),
  };
  await everyWay((source) =>
    new Response(reformat(source, layout)).text().catch(factsOf)
  );

  const items = await everyWay((source) => drain(readItems(source, options)));
  if (Array.isArray(whole.value)) {
    assert.deepEqual(items, { items: whole.value });
  }

  const tight = {
    ...options,
    maxValueBytes: pick([2 ** 20, 16 + below(100)]),
    duplicates: "reject",
  } as const;
  await everyWay((source) => drain(readItems(source, tight)));
  const limited = { ...tight, duplicates: options.duplicates };
  await everyWay((source) => drain(readItems(source, limited)));
  await everyWay((source) => drain(select(source, patterns, limited)));
  const lineOptions = pick([tight, limited]);
  await everyWay(async (source) => {
    const seen: unknown[] = [];
    const onError = (error: JsonError): void => void seen.push(factsOf(error));
    for await (const value of readLines(source, { ...lineOptions, onError })) {
      seen.push(value);
    }
    return seen;
  });
  return whole.fault === undefined;
}
