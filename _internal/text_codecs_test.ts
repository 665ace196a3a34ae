import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { NEEDS_FAST_PATHS } from "../_tools/testing.ts";
import { bytesOf } from "../memory/_testing.ts";
import { decodeByTranscoding } from "./text_codecs.ts";

test(
  "long text that is not ASCII goes by UTF-16 where Node's decoder is slow",
  NEEDS_FAST_PATHS,
  () => {
    const isOldNode = !("Deno" in globalThis) && !("Bun" in globalThis) &&
      parseInt(process.versions.node) < 24 && "getBuiltinModule" in process;
    const text = "\ufeffnaïve 東京 😀".repeat(40);
    const bytes = bytesOf(text);
    assert.equal(decodeByTranscoding(bytes), isOldNode ? text : undefined);
    for (
      const other of [
        bytesOf("a".repeat(600)),
        bytesOf("é"),
        bytes.subarray(0, -1),
      ]
    ) assert.equal(decodeByTranscoding(other), undefined);
  },
);
