import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { inspect } from "node:util";
import { bytesOf, withAndWithoutBuiltIns } from "../memory/_testing.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import { BinaryData, type Serializer } from "./binary_data.ts";

const DIGITS: Serializer<bigint> = {
  serialize: (value) => bytesOf(`${value}`),
  deserialize: (bytes) => BigInt(String.fromCharCode(...bytes)),
};

test("bytes are wrapped within their view, and copied only on request", () => {
  const memory = Buffer.from("<abcd>");
  const views = [
    memory.subarray(1, 5),
    new DataView(memory.buffer, memory.byteOffset + 1, 4),
    ByteSequence.from(memory).slice(1, 4),
  ];
  for (const view of views) {
    const data = BinaryData.fromBytes(view);
    const part = data.slice(1, 2);
    const copy = data.toBytes({ copy: true });
    memory.write("X", 2);
    assert.deepEqual(data.toBytes(), bytesOf("aXcd"));
    assert.deepEqual([`${part}`, part.length], ["Xc", 2]);
    assert.deepEqual(new Uint8Array(copy.buffer), bytesOf("abcd"));
    memory.write("b", 2);
  }
  assert.equal(
    `${BinaryData.fromBytes(ByteSequence.from([memory, memory]))}`,
    "<abcd><abcd>",
  );
});

test("text makes the round trip, a BOM included", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      assert.equal(BinaryData.fromString(text).toString(), text);
    }),
    { ...SEEDED, examples: [["\ufeffa"]] },
  );
});

test("text is never changed silently", () => {
  assert.throws(
    () => BinaryData.fromString("😀\ud83d"),
    /^RangeError.*U\+D83D at position 2/,
  );
  for (
    const [hex, offset] of [["ff", 0], ["c3a9e9", 2], ["61efbf", 1], [
      "efbfbdef41",
      3,
    ], ["61f09f9841", 1]] as const
  ) {
    assert.throws(
      () => BinaryData.fromHex(hex).toString(),
      new RegExp(`^TypeError.*offset ${offset} `),
    );
  }
  assert.equal(BinaryData.fromHex("61ff").toString({ lossy: true }), "a\ufffd");
});

test("JSON goes through the built-in or any serializer", () => {
  const data = BinaryData.fromJson({ a: [1, "é"] });
  assert.deepEqual([`${data}`, data.mediaType], [
    '{"a":[1,"é"]}',
    "application/json",
  ]);
  assert.deepEqual(data.toObject(), { a: [1, "é"] });
  const big = BinaryData.fromJson(2n ** 70n, DIGITS, {
    mediaType: "text/plain",
  });
  assert.deepEqual([big.toObject(DIGITS), big.mediaType], [
    2n ** 70n,
    "text/plain",
  ]);
  assert.equal(
    JSON.stringify({ data: BinaryData.fromString("hi") }),
    '{"data":"aGk="}',
  );
});

test("a BOM does not break toObject", () => {
  const wide = () => Buffer.from("\ufeff12", "utf16le");
  for (const bytes of [bytesOf("\ufeff12"), wide(), wide().swap16()]) {
    assert.equal(BinaryData.fromBytes(bytes).toObject(), 12);
    assert.equal(BinaryData.fromBytes(bytes).toObject(DIGITS), 12n);
  }
  assert.throws(
    () => BinaryData.fromHex("22e922").toObject(),
    /offset 1 .*UTF-8/,
  );
  assert.throws(
    () => BinaryData.fromHex("fffe31").toObject(),
    /offset 0 .*UTF-8/,
  );
});

test("base64, base64url and hex agree with Buffer", () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    const data = BinaryData.fromBytes(Uint8Array.of(9, ...bytes, 9)).slice(
      1,
      bytes.length,
    );
    for (const name of ["Base64", "Base64Url", "Hex"] as const) {
      const text = Buffer.from(bytes).toString(name.toLowerCase() as "hex");
      assert.equal(data[`to${name}`](), text);
      assert.deepEqual(BinaryData[`from${name}`](text).toBytes(), bytes);
    }
    assert.ok(BinaryData.fromHex(data.toHex().toUpperCase()).equals(bytes));
  });
  withAndWithoutBuiltIns(() => fc.assert(property, SEEDED));
});

test("bad base64 or hex is an error with its position and cause", () => {
  withAndWithoutBuiltIns(() => {
    for (
      const [method, text, detail] of [
        ["fromBase64", "QU!D", "2 is not a base64 digit"],
        ["fromBase64", "QUJD\n", "4 is white space"],
        ["fromBase64", "QUJDR", "4 is less than a byte"],
        ["fromBase64", "QQ=", "2 is padding"],
        ["fromBase64", "QQ==QQ==", "4 follows the padding"],
        ["fromBase64", "QU_D", "2 belongs to base64url"],
        ["fromBase64Url", "QU/D", "2 belongs to base64;"],
        ["fromHex", "0x12", "1 is not a hex digit"],
        ["fromHex", "12Ł1", "2 is not a hex digit"],
        ["fromHex", "abc", "2 is half a byte"],
      ] as const
    ) {
      assert.throws(
        () => BinaryData[method](text),
        new RegExp(`^SyntaxError.*position ${detail}`),
      );
    }
  });
});

test("a stream is copied, so its source may refill one buffer", async () => {
  function* source() {
    const buffer = Buffer.alloc(2);
    for (const letter of "abc") yield buffer.fill(letter);
  }
  const data = await BinaryData.fromStream(source(), { maxBytes: 6 });
  assert.deepEqual(new Uint8Array(data.toBytes().buffer), bytesOf("aabbcc"));
});

test("past the limit, an endless source is cancelled and told why", async () => {
  const reasons: unknown[] = [];
  const stream = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(4)),
    cancel: (reason) => void reasons.push(reason),
  });
  await assert.rejects(
    BinaryData.fromStream(stream, { maxBytes: -1 }),
    /"maxBytes" is -1/,
  );
  const error = await BinaryData.fromStream(stream, { maxBytes: 10 }).catch((
    error,
  ) => error);
  assert.match(`${error}`, /^RangeError.*"maxBytes" limit of 10/);
  assert.deepEqual(reasons, [error]);
  assert.equal(stream.locked, false);
});

test("a signal stops the reading of a source that hangs", async () => {
  const controller = new AbortController();
  const reading = BinaryData.fromStream(new ReadableStream(), {
    signal: controller.signal,
  });
  controller.abort(new Error("stop"));
  await assert.rejects(reading, /stop/);
});

test("a media type travels through blobs and responses", async () => {
  const blob = BinaryData.fromString("hi", { mediaType: "image/png" }).toBlob();
  const response = new Response("hi", {
    headers: { "content-type": "image/png" },
  });
  for (
    const data of [
      await BinaryData.fromBlob(blob),
      await BinaryData.fromResponse(response),
    ]
  ) {
    assert.deepEqual([`${data}`, data.mediaType], ["hi", "image/png"]);
    assert.equal(data.withMediaType("a/b").mediaType, "a/b");
    assert.equal(data.slice(1).mediaType, undefined);
  }
  assert.equal(
    (await BinaryData.fromBlob(blob, { mediaType: "a/b" })).mediaType,
    "a/b",
  );
  assert.equal(
    (await BinaryData.fromResponse(new Response(null))).mediaType,
    undefined,
  );
  await assert.rejects(BinaryData.fromBlob(blob, { maxBytes: 1 }), RangeError);
});

test("equality is by content, in deep comparisons too", () => {
  const data = BinaryData.fromString("ab");
  assert.ok(data.equals(BinaryData.fromHex("6162", { mediaType: "a/b" })));
  assert.ok(!data.equals(bytesOf("ac")) && !data.equals(bytesOf("a")));
  assert.deepEqual(data, BinaryData.fromHex("6162"));
  assert.notDeepEqual(data, BinaryData.fromString("ac"));
});

test("a console shows the size, the type and the first bytes", () => {
  assert.equal(
    inspect(BinaryData.fromJson(1)),
    'BinaryData(1 byte, application/json) "1"',
  );
  assert.equal(
    inspect(BinaryData.fromHex("00ff")),
    "BinaryData(2 bytes) <00 ff>",
  );
  assert.equal(
    inspect(BinaryData.fromString("€".repeat(30))),
    `BinaryData(90 bytes) "${"€".repeat(21)}"…`,
  );
  assert.equal(
    inspect(BinaryData.fromBytes(new ArrayBuffer(99))),
    `BinaryData(99 bytes) <${"00 ".repeat(24)}…>`,
  );
});

test("BinaryData refuses bad arguments by name", async () => {
  const bad = 1 as never;
  const data = BinaryData.fromString("1");
  assert.throws(() => BinaryData.fromBytes(bad), /^TypeError.*"bytes"/);
  assert.throws(() => BinaryData.fromString(bad), /^TypeError.*"text"/);
  assert.throws(() => BinaryData.fromHex(bad), /^TypeError.*"text"/);
  assert.throws(() => BinaryData.fromJson(undefined), /^TypeError.*"value"/);
  assert.throws(() => BinaryData.fromJson(1, bad), /^TypeError.*"serializer"/);
  assert.throws(
    () => BinaryData.fromJson(1, { serialize: () => bad }),
    /^TypeError.*serialize\(value\)/,
  );
  assert.throws(() => data.toObject(bad), /^TypeError.*"serializer"/);
  assert.throws(() => data.withMediaType(bad), /^TypeError.*"mediaType"/);
  assert.throws(() => data.equals(bad), /^TypeError.*"other"/);
  assert.throws(() => data.slice(0, 2), /^RangeError.*"length"/);
  await assert.rejects(BinaryData.fromBlob(bad), /^TypeError.*"blob"/);
  await assert.rejects(BinaryData.fromResponse(bad), /^TypeError.*"response"/);
});

test("shared and resizable memory converts like any other", async () => {
  for (
    const buffer of [
      new SharedArrayBuffer(3),
      new ArrayBuffer(3, { maxByteLength: 8 }),
    ]
  ) {
    new Uint8Array(buffer).set(bytesOf("[7]"));
    const data = BinaryData.fromBytes(buffer);
    assert.equal(await data.toBlob().text(), "[7]");
    assert.equal(await new Response(data.toStream()).text(), "[7]");
    assert.deepEqual(
      [data.toString(), data.toObject(), data.toBase64(), data.toHex()],
      ["[7]", [7], "Wzdd", "5b375d"],
    );
  }
});
