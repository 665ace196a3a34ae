import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import {
  base64Length,
  decodeBase64,
  encodeBase64,
  encodeBase64Into,
} from "./base64.ts";
import { bytesOf, withAndWithoutBuiltIns } from "../memory/_testing.ts";

test("base64 agrees with Buffer in both alphabets and directions", () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 600, size: "max" }),
    fc.constantFrom("base64", "base64url"),
    (bytes, alphabet) => {
      const text = Buffer.from(bytes).toString(alphabet);
      assert.equal(encodeBase64(bytes, alphabet), text);
      assert.equal(base64Length(bytes.length, alphabet), text.length);
      const target = new Uint8Array(text.length + 2);
      assert.equal(
        encodeBase64Into(bytes, target, 1, alphabet),
        text.length + 1,
      );
      assert.deepEqual(target, bytesOf(`\0${text}\0`));
      const bare = text.replaceAll("=", "");
      for (const form of [bare, bare.padEnd(base64Length(bytes.length), "=")]) {
        assert.deepEqual(decodeBase64(form, alphabet), bytes);
        assert.deepEqual(decodeBase64(bytesOf(form), alphabet), bytes);
      }
    },
  );
  withAndWithoutBuiltIns(() => fc.assert(property, SEEDED));
});

test("bad base64 gives the index of its first bad character", () => {
  const faults = {
    "Q": 0,
    "QUJDR": 4,
    "QU JD": 2,
    "QUI ": 3,
    "QQ==\n": 4,
    "QQ=": 2,
    "QQ= =": 3,
    "Q===": 1,
    "====": 0,
    "QUI==": 4,
    "QQ==QQ==": 4,
    "QQ=Q": 3,
    "QU-D": 2,
    "QUé=": 2,
    "QUJŁ": 3,
    "\ufeffQUJD": 0,
    "    ": 0,
  };
  withAndWithoutBuiltIns(() => {
    for (const prefix of ["", "AAAA".repeat(100)]) {
      for (const [text, index] of Object.entries(faults)) {
        const expected = prefix.length + index;
        assert.equal(decodeBase64(prefix + text), expected, text);
        assert.equal(decodeBase64(bytesOf(prefix + text)), expected, text);
      }
    }
    assert.equal(decodeBase64(bytesOf("\ufeff" + "AAAA".repeat(100))), 0);
    assert.equal(decodeBase64("QU+D", "base64url"), 2);
  });
});

test("base64 accepts exactly the well-formed texts", () => {
  const valid = /^([AQ/]{4})*([AQ/]{2}(==)?|[AQ/]{3}=?)?$/;
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(..."AAAQQQ//== é") }),
    (text) =>
      assert.equal(typeof decodeBase64(text) !== "number", valid.test(text)),
  );
  withAndWithoutBuiltIns(() =>
    fc.assert(property, { ...SEEDED, numRuns: 2000 })
  );
});
