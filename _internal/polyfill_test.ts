// The library keeps the first decoder that it makes, so this test has a file, and
// with it a process, of its own.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BinaryData, JsonDocument } from "../mod.ts";

test("a TextDecoder that knows only UTF-8 and no option is enough", () => {
  const Native = TextDecoder;
  class Polyfill {
    constructor(label = "utf-8", options?: { fatal?: boolean }) {
      if (label !== "utf-8" || options?.fatal) throw new Error("Unsupported");
    }
    decode(bytes: Uint8Array): string {
      return new Native().decode(bytes);
    }
  }
  Reflect.set(globalThis, "TextDecoder", Polyfill);
  try {
    assert.equal(
      BinaryData.fromHex("efbbbf61efbfbd").toString(),
      "\ufeffa\ufffd",
    );
    assert.throws(() => BinaryData.fromHex("61efbf").toString(), /offset 1/);
    assert.throws(() => BinaryData.fromHex("61ff").toString(), /offset 1/);
    assert.deepEqual(BinaryData.fromHex("fffe5b0031005d00").toObject(), [1]);
    assert.equal(JsonDocument.parse('"\ufeffé"').root.getString(), "\ufeffé");
  } finally {
    Reflect.set(globalThis, "TextDecoder", Native);
  }
});
