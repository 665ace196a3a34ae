/** The time and peak memory in which input past a default limit is refused. */
import assert from "node:assert/strict";
import process from "node:process";
import {
  deserialize,
  JsonDocument,
  JsonReader,
  readItems,
  readLines,
} from "../../json/mod.ts";
import { encode } from "../data.ts";

function* endless(head: string, unit: string): Generator<Uint8Array> {
  yield encode(head);
  for (const chunk = encode(unit.repeat(65_536));;) yield chunk;
}

// The peak only ever rises, so the cases that need least come first.
const CASES: Record<string, () => unknown> = {
  "a million [": () => deserialize("[".repeat(1e6)),
  "1e999999999 as a bigint": () =>
    JsonDocument.parse("1e999999999").root.getBigInt(),
  "an endless string": () => readItems(endless('["', "x")).next(),
  "an endless line": () => readLines(endless("", "x")).next(),
  "an endless number": () => {
    const reader = JsonReader.incremental();
    for (const chunk of endless("", "1")) {
      reader.push(chunk);
      reader.read();
    }
  },
  "an endless item": () => readItems(endless("[[", "1,")).next(),
};

for (const [name, action] of Object.entries(CASES)) {
  if (!name.includes(process.argv[2] ?? "")) continue;
  const start = performance.now();
  await assert.rejects(async () => await action(), { code: "limit" });
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(
    `${name}: refused in ${
      Math.round(performance.now() - start)
    } ms, peak ${peak} MiB`,
  );
}
