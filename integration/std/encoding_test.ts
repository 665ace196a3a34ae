import { BinaryData, JsonReader, JsonWriter } from "@ferrule/core";
import { assertEquals } from "@std/assert";
import {
  decodeBase64,
  decodeBase64Url,
  decodeHex,
  encodeBase64,
  encodeBase64Url,
  encodeHex,
} from "@std/encoding";
import { describe, it } from "@std/testing/bdd";
import { Samples } from "./_samples.ts";

/** Every short length, for each kind of padding, then a few long ones. */
function inputs(): Uint8Array<ArrayBuffer>[] {
  const samples = new Samples();
  return [...Array(300).keys(), 65_535, 65_536, 200_002].map((length) =>
    samples.bytes(length)
  );
}

const FORMS = [
  { name: "Base64", encode: encodeBase64, decode: decodeBase64 },
  { name: "Base64Url", encode: encodeBase64Url, decode: decodeBase64Url },
  { name: "Hex", encode: encodeHex, decode: decodeHex },
] as const;

describe("@std/encoding", () => {
  for (const { name, encode, decode } of FORMS) {
    it(`writes the same ${name} as BinaryData, and each reads the other's`, () => {
      for (const bytes of inputs()) {
        const ours = BinaryData.fromBytes(bytes)[`to${name}`]();
        const theirs = encode(bytes.slice());
        assertEquals(ours, theirs);
        assertEquals(decode(ours), bytes);
        assertEquals(BinaryData[`from${name}`](theirs).toBytes(), bytes);
      }
    });
  }

  it("agrees with JsonWriter and JsonReader on bytes in JSON", () => {
    for (const bytes of inputs()) {
      const json = new TextEncoder().encode(`"${encodeBase64(bytes.slice())}"`);
      assertEquals(new JsonWriter().bytes(bytes).toBytes(), json);
      const reader = new JsonReader(json);
      reader.read();
      assertEquals(reader.getBytes(), bytes);
    }
  });
});
