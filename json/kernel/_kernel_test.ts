import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED, withoutFastPaths } from "../../_tools/testing.ts";
import { DEFAULT_SETTINGS } from "../_core/settings.ts";
import { jsonText, outcome, utf8 } from "../_testing.ts";
import { parseTape } from "../document/_parse.ts";
import { IndexBuffer, IndexScan } from "./_kernel.ts";
import { COMPLETE, ONE_VALUE, WINDOW_BYTES } from "./_protocol.ts";
import { NEEDS_KERNEL } from "./_testing.ts";

/** The kernel alone must give the reader's index for what the reader accepts, and nothing for the rest. */
async function assertAgree(bytes: Uint8Array) {
  const index = new IndexBuffer();
  const scan = new IndexScan(ONE_VALUE, 1000, index);
  const status = scan.advance(bytes, true);
  const taken = status === COMPLETE &&
    bytes.subarray(scan.consumed).every((byte) =>
      [9, 10, 13, 32].includes(byte)
    );
  const { value: tape } = await withoutFastPaths(() =>
    outcome(() => parseTape(bytes, DEFAULT_SETTINGS))
  );
  // A zero byte can make a short input UTF-16, which the kernel sees only once it is converted.
  if (tape !== undefined && tape.bytes !== bytes) return;
  assert.deepEqual(
    taken ? index.words.slice(0, index.size) : undefined,
    tape?.words.slice(0, tape.size),
  );
}

test(
  "the kernel and the reader agree on generated and mutated input",
  NEEDS_KERNEL,
  async () => {
    const byte = fc.oneof(
      fc.nat(255),
      fc.constantFrom(...utf8('"\\,:[]{}0-e. u')),
    );
    await fc.assert(
      fc.asyncProperty(
        jsonText(),
        fc.nat(),
        byte,
        async (text, seed, value) => {
          const bytes = utf8(text);
          const at = seed % bytes.length;
          await assertAgree(bytes);
          await assertAgree(bytes.slice(0, at));
          await assertAgree(bytes.with(at, value));
          await assertAgree(bytes.filter((_, index) => index !== at));
        },
      ),
      { ...SEEDED, numRuns: 1000 },
    );
  },
);

test("they agree wherever a window ends", NEEDS_KERNEL, async () => {
  const tail =
    '{"né\\n" : [ ], "k":{ "a" : [-12.5e+3,1234567890123456789 ,true,false,null,"é😀\\u00e9\\\\x€"]}}]';
  const good = utf8(tail);
  for (let cut = 0; cut <= good.length; cut++) {
    const head = utf8(`["${"x".repeat(WINDOW_BYTES - cut - 4)}",`);
    const whole = new Uint8Array([...head, ...good]);
    await assertAgree(whole);
    for (const at of [WINDOW_BYTES - 1, WINDOW_BYTES]) {
      for (const byte of [0x22, 0x80, 0xe2, 0xff]) {
        if (at < whole.length) await assertAgree(whole.with(at, byte));
      }
    }
  }
});

test("a string may span many windows", NEEDS_KERNEL, async () => {
  for (const unit of ["x", "é", "€", "😀", "\\n", "\\u00e9"]) {
    for (const shift of ["", "x", "xx"]) {
      await assertAgree(utf8(`[{"a":"${shift}${unit.repeat(70_000)}"},1]`));
    }
  }
});

test(
  "they agree on UTF-8 at the edge of each of its ranges",
  NEEDS_KERNEL,
  async () => {
    const leads = [
      0x7f,
      0x80,
      0xbf,
      0xc0,
      0xc1,
      0xc2,
      0xdf,
      0xe0,
      0xe1,
      0xec,
      0xed,
      0xee,
      0xef,
      0xf0,
      0xf1,
      0xf3,
      0xf4,
      0xf5,
      0xff,
    ];
    const tails = [[], [0x80], [0x80, 0xbf], [0xbf, 0x80, 0x80], [0x41, 0x80], [
      0xc2,
      0x80,
    ]];
    for (const lead of leads) {
      for (
        const second of [0x22, 0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc2]
      ) {
        for (const tail of tails) {
          for (const before of ["", "é".repeat(7)]) {
            await assertAgree(
              Uint8Array.of(...utf8(`"${before}`), lead, second, ...tail, 0x22),
            );
          }
        }
      }
    }
  },
);

test("what is past the kernel's limits is still read", () => {
  for (
    const text of [
      `{"${"n".repeat(99_999)}":1}`,
      `[0.${"1".repeat(99_999)},2]`,
      `[1,${" ".repeat(99_999)}2]`,
    ]
  ) {
    assert.equal(parseTape(text, DEFAULT_SETTINGS).size, 8);
  }
  assert.equal(
    parseTape("[".repeat(2000) + "]".repeat(2000), {
      ...DEFAULT_SETTINGS,
      maxDepth: 2000,
    }).size,
    8000,
  );
});
