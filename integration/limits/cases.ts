/** Input that could cost far more than its size, with what must come of it. */
import assert from "node:assert/strict";
import {
  applyPatch,
  createPatch,
  deserialize,
  JsonDocument,
  JsonNode,
  JsonReader,
  PartialJson,
  query,
  readEvents,
  readItems,
  readLines,
  readValues,
  t,
} from "../../json/mod.ts";

/** One piece of work, and the caps that its process runs under. */
export interface Case {
  /** Throws unless the outcome is right. */
  run(): unknown;
  /** The memory that it may allocate, buffers included. */
  mebibytes?: number;
  /** Processor time, which a busy machine does not stretch. */
  seconds?: number;
}

const encode = (text: string) => new TextEncoder().encode(text);
const repeated = (item: string, count: number) =>
  `[${Array(count).fill(item)}]`;

function* endless(head: string, unit: string): Generator<Uint8Array> {
  yield encode(head);
  for (const chunk = encode(unit.repeat(65_536));;) yield chunk;
}

function refused(action: () => unknown): Case {
  return {
    run: () => assert.rejects(async () => await action(), { code: "limit" }),
  };
}

/** A stream holds 256 MiB before it gives up, in a buffer that grows by copying. */
function refusedWhenFull(action: () => unknown): Case {
  return { ...refused(action), mebibytes: 1024, seconds: 30 };
}

/** The issues of `count` empty objects, each of which lacks ten fields. */
function issuesOfEmptyRows(count: number) {
  const fields = [..."abcdefghij"].map((name) => [name, t.string()] as const);
  const result = t.array(t.object(Object.fromEntries(fields)))
    .validate(repeated("{}", count));
  assert.ok(!result.ok);
  return result.issues;
}

function assertCutShort(issues: readonly { code: string }[]): void {
  assert.ok(issues.length >= 100_000 && issues.length <= 100_001);
  assert.equal(issues[0]!.code, "missing");
  assert.equal(issues.at(-1)!.code, "limit");
}

export const CASES: Record<string, Case> = {
  "validate, 90 KB of empty objects": {
    run: () => assertCutShort(issuesOfEmptyRows(30_000)),
  },
  "validate, 9 MB of empty objects": {
    run: () => assertCutShort(issuesOfEmptyRows(3_000_000)),
  },
  "readLines, 200,000 bad lines kept by onError": {
    seconds: 20,
    async run() {
      const errors: { line?: number }[] = [];
      const log = encode("x\n".repeat(200_000));
      await readLines(log, { onError: (error) => errors.push(error) }).next();
      assert.deepEqual([errors.length, errors.at(-1)!.line], [2e5, 2e5]);
    },
  },
  "applyPatch, thirty copies that each double an array": refused(() =>
    applyPatch(
      JsonNode.parse('{"a":[1]}'),
      Array(30).fill({ op: "copy", from: "/a", path: "/a/-" }),
    )
  ),
  "createPatch, two unrelated arrays of 100,000 items": {
    run() {
      const numbers = (first: number) =>
        Array.from({ length: 100_000 }, (_, i) => first + i);
      assert.notEqual(createPatch(numbers(0), numbers(1e6)).length, 0);
    },
  },
  "query, descendants of descendants": refused(() =>
    query("[".repeat(900) + "]".repeat(900), "$..*..*..*..*")
  ),
  "query, a pattern that backtracking engines cannot finish": {
    run: () =>
      assert.deepEqual(
        query(`["${"a".repeat(10_000)}"]`, "$[?match(@, '(a+)+b')]"),
        [],
      ),
  },
  "PartialJson, a 1 MB string a character at a time": {
    run() {
      const reply = new PartialJson();
      reply.push('"');
      for (let length = 1; length <= 1e6; length++) {
        reply.push("x");
        assert.equal((reply.value as string).length, length);
      }
    },
  },
  "a million [": refused(() => deserialize("[".repeat(1e6))),
  "1e999999999 as a bigint": refused(() =>
    JsonDocument.parse("1e999999999").root.getBigInt()
  ),
  "an integer of a million digits": refused(() => deserialize("9".repeat(1e6))),
  "an endless string": refusedWhenFull(() =>
    readItems(endless('["', "x")).next()
  ),
  "an endless item": refusedWhenFull(() =>
    readItems(endless("[[", "1000000,")).next()
  ),
  "an endless line": refusedWhenFull(() => readLines(endless("", "x")).next()),
  "an endless value": refusedWhenFull(() =>
    readValues(endless('"', "x")).next()
  ),
  "an endless event": refusedWhenFull(() =>
    readEvents(endless("data: ", "x")).next()
  ),
  "an endless document": refusedWhenFull(() =>
    JsonDocument.parseStream(endless("", " "))
  ),
  "an endless number": refusedWhenFull(() => {
    const reader = JsonReader.incremental();
    for (const chunk of endless("", "1")) {
      reader.push(chunk);
      reader.read();
    }
  }),
};

/** Work that only a cap stops, which shows that the caps are in force. */
export const RUNAWAYS: Record<string, Case> = {
  "a gibibyte of buffers": {
    run: () => Array.from({ length: 16 }, () => new Uint8Array(2 ** 26)),
  },
  "half a minute of work": {
    seconds: 1,
    run() {
      while (performance.now() < 30_000);
    },
  },
};
