/** `BinaryData`'s base64 and hex, against the runtime's own. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { seededRandom } from "../../_tools/testing.ts";
import { BinaryData } from "../../binary/mod.ts";
import type { Comparison } from "../comparison.ts";

interface Codec {
  encode(bytes: Uint8Array): string;
  decode(text: string): Uint8Array;
}

const FERRULE = {
  base64: {
    encode: (bytes) => BinaryData.fromBytes(bytes).toBase64(),
    decode: (text) => BinaryData.fromBase64(text).toBytes(),
  },
  hex: {
    encode: (bytes) => BinaryData.fromBytes(bytes).toHex(),
    decode: (text) => BinaryData.fromHex(text).toBytes(),
  },
} satisfies Record<string, Codec>;

type Format = keyof typeof FERRULE;

const HAS_STANDARD = Object.hasOwn(Uint8Array, "fromBase64");

/** The methods of `Uint8Array` where the runtime has them, and otherwise `Buffer`. */
function builtIn(format: Format): Codec {
  if (!HAS_STANDARD) {
    return {
      encode: (bytes) =>
        Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
          .toString(format),
      decode: (text) => Buffer.from(text, format),
    };
  }
  return format === "hex"
    ? {
      encode: (bytes) => bytes.toHex(),
      decode: (text) => Uint8Array.fromHex(text),
    }
    : {
      encode: (bytes) => bytes.toBase64(),
      decode: (text) => Uint8Array.fromBase64(text),
    };
}

function compare(format: Format, way: keyof Codec, size: number): Comparison {
  return {
    name: `BinaryData: ${way} ${format}, ${size} bytes`,
    prepare() {
      const random = seededRandom(size);
      const bytes = Uint8Array.from({ length: size }, () => random() * 256);
      const text = Buffer.from(bytes).toString(format);
      const run = ({ encode, decode }: Codec) =>
        way === "encode" ? () => encode(bytes) : () => decode(text);
      return {
        ferrule: run(FERRULE[format]),
        peers: {
          "the built-in": run(builtIn(format)),
          // Buffer cuts a small result from a shared pool, which BinaryData may not.
          ...!HAS_STANDARD && way === "decode" && size < Buffer.poolSize && {
            "Buffer, into memory of its own"() {
              const target = Buffer.alloc(size);
              target.write(text, format);
              return target;
            },
          },
        },
        check: (result) =>
          way === "encode"
            ? assert.equal(result, text)
            : assert.ok(Buffer.from(result as Uint8Array).equals(bytes)),
      };
    },
  };
}

export const comparisons: Comparison[] = (["base64", "hex"] as const).flatMap(
  (format) =>
    [1024, 1024 * 1024].flatMap((size) => [
      compare(format, "encode", size),
      compare(format, "decode", size),
    ]),
);
