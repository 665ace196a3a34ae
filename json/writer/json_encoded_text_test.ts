import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { faultOf, latin1, utf8 } from "../_testing.ts";
import { anyText, textOf } from "./_testing.ts";
import { JsonEncodedText } from "./json_encoded_text.ts";
import { JsonWriter } from "../values/json_writer.ts";

test("encoded text is written as its string would be, time after time", () => {
  fc.assert(
    fc.property(anyText(), fc.nat(2), (text, indent) => {
      const encoded = JsonEncodedText.fromBytes(
        JsonEncodedText.from(text).toBytes(),
      );
      assert.equal(encoded.toString(), text);
      assert.equal(JSON.stringify(encoded), JSON.stringify(text));
      const writer = new JsonWriter({ indent }).startObject().name(encoded)
        .string(encoded);
      writer.reset().startObject().name("\0first").null().name(encoded).value([
        encoded,
      ]).endObject();
      const members = [["\0first", null], [text, [text]]] as const;
      assert.equal(
        writer.toString(),
        new JsonWriter({ indent }).value(new Map<string, unknown>(members))
          .toString(),
      );
    }),
    SEEDED,
  );
});

test("escapes that were asked for stay", () => {
  const encoded = JsonEncodedText.from("<é", { escape: "html" });
  assert.equal(textOf(encoded.toBytes()), "\\u003cé");
  assert.equal(new JsonWriter().string(encoded).toString(), '"\\u003cé"');
});

test("bytes that could not stand in a string are refused, with their offset", () => {
  for (const text of ['a"', "a\\", "a\\x", "a\\u12", "a\n"]) {
    const { code, offset } = faultOf(() =>
      JsonEncodedText.fromBytes(utf8(text))
    );
    assert.deepEqual([code, offset], ["syntax", 1]);
  }
  assert.equal(
    faultOf(() => JsonEncodedText.fromBytes(latin1("é"))).code,
    "encoding",
  );
  assert.throws(
    () => JsonEncodedText.fromBytes("a" as never),
    /"bytes" is a string/,
  );
  assert.throws(() => JsonEncodedText.from(1 as never), /"text" is a number/);
});

test("checked bytes are copied, and unchecked bytes are taken over", () => {
  const bytes = Buffer.from("ab");
  const checked = JsonEncodedText.fromBytes(bytes);
  const taken = JsonEncodedText.fromBytes(bytes, { validate: false });
  bytes[0] = 0x7a;
  taken.toBytes().fill(0);
  assert.deepEqual([`${checked}`, `${taken}`], ["ab", "zb"]);
});
