/**
 * Each kind of work on each real file. All rows run in one process, so every
 * call meets an engine that has seen other shapes and other contracts.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { allowed } from "../../_tools/testing.ts";
import {
  deserialize,
  JsonDocument,
  readLines,
  serialize,
} from "../../json/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";
import { decode, encode, streamOf } from "../data.ts";
import { digestOf } from "../digest.ts";
import type { FirstCall } from "../first_call.ts";
import { contractOf, realFiles } from "../real_files.ts";
import { splitAndParse } from "./_lines.ts";

/** The figures that count are means over many files, so short rounds will do. */
export { QUICK as effort } from "../measure.ts";

/** The files that have many objects of about 100 bytes, which serve as messages. */
const WITH_MESSAGES = /citm|twitter|GitHub|^countries|media|Arabic/;
/** The files that are mostly one list or map of objects, which serve as lines. */
const WITH_ROWS =
  /citm|twitter|GitHub|^countries|media|CSS|licence|emoji|Arabic/;
/** The files of less than 0.5 MB, whose first call is not measured. */
const SMALL = /^GeoJSON|media|CSS|Chinese/;

const MESSAGES = 500;
const decoder = new TextDecoder();

/** A file in each form that some work starts from. */
interface Input {
  bytes: Uint8Array;
  text: string;
  value: unknown;
}

function gives(expected: unknown): Contest["check"] {
  const digest = digestOf(expected);
  return (result, contender) =>
    assert.equal(digestOf(result), digest, contender);
}

function parsing({ text, value }: Input, ferrule: () => unknown): Contest {
  return { ferrule, peers: [() => JSON.parse(text)], check: gives(value) };
}

function withContract(input: Input): Contest {
  const contract = contractOf(input.value);
  return parsing(input, () => contract.deserialize(input.bytes));
}

function indexing({ bytes, text, value }: Input): Contest {
  const { length } = encode(text.trim());
  const checkValue = gives(value);
  checkValue(JsonDocument.parse(bytes).root.toValue(), "ferrule");
  return {
    ferrule() {
      using document = JsonDocument.parse(bytes);
      return document.root.rawBytes().length;
    },
    peers: [() => JSON.parse(text)],
    check: (result, contender) =>
      contender === "ferrule"
        ? assert.equal(result, length)
        : checkValue(result, contender),
  };
}

function writing({ value }: Input): Contest {
  const expected = JSON.stringify(value);
  const encoder = new TextEncoder();
  return {
    ferrule: () => serialize(value),
    peers: [() => encoder.encode(JSON.stringify(value))],
    check: (bytes) => assert.ok(decode(bytes as Uint8Array) === expected),
  };
}

/** The objects and arrays in `value`, at any depth, starting with itself. */
function containersIn(value: unknown): object[] {
  if (typeof value !== "object" || value === null) return [];
  return [value, ...Object.values(value).flatMap(containersIn)];
}

function messages({ value }: Input): Contest {
  const all = containersIn(value).filter((part) => !Array.isArray(part))
    .map((object) => encode(JSON.stringify(object)))
    .filter(({ length }) => length >= 60 && length <= 140);
  assert.ok(all.length >= 50, "the file has too few small objects");
  const step = Math.ceil(all.length / MESSAGES);
  const chosen = all.filter((_, index) => index % step === 0);
  const parseAll = () =>
    chosen.map((bytes) => JSON.parse(decoder.decode(bytes)));
  return {
    ferrule: () => chosen.map((bytes) => deserialize(bytes)),
    peers: [parseAll],
    check: gives(parseAll()),
  };
}

/** The rows are the file's own entries, or those of its largest member if it has few. */
function lines({ value }: Input): Contest {
  let rows = Object.values(value as object);
  if (rows.length < 20) {
    const size = (member: unknown): number => JSON.stringify(member).length;
    rows = Object.values(rows.sort((a, b) => size(b) - size(a))[0]);
  }
  const bytes = encode(rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
  return {
    async ferrule() {
      const read = [];
      for await (const row of readLines(streamOf(bytes))) read.push(row);
      return read;
    },
    peers: [async () => {
      const read: unknown[] = [];
      await splitAndParse(streamOf(bytes), (row) => read.push(row));
      return read;
    }],
    check: gives(rows),
  };
}

function firstCall({ bytes, value }: Input): Contest {
  // Node runs a compiled copy of this folder, whose files end in ".js".
  const program = fileURLToPath(
    import.meta.url.replace("/suites/real.", "/first_call."),
  );
  const flags = process.versions.deno
    ? ["run", "-A", "--config=deno.json"]
    : [];
  const run = (contender: string) => (): FirstCall =>
    JSON.parse(
      execFileSync(process.execPath, [...flags, program, contender], {
        input: bytes,
        encoding: "utf8",
      }),
    );
  return {
    ferrule: run("ferrule"),
    peers: [run("built-in")],
    check: (result) =>
      assert.equal((result as FirstCall).digest, digestOf(value)),
  };
}

const isAllowed = allowed("read") && allowed("run");
if (!isAllowed) console.error("Skipped the real files, which need --allow-all");
const files = isAllowed ? realFiles() : [];

function onFiles(
  work: string,
  peer: string,
  contest: (input: Input) => Contest,
  isChosen = (_file: string): boolean => true,
): Comparison[] {
  return files.filter(([name]) => isChosen(name)).map(([name, load]) => ({
    name: `${work}: ${name}`,
    against: [peer],
    prepare() {
      const bytes = load();
      const text = decode(bytes);
      return contest({ bytes, text, value: JSON.parse(text) });
    },
  }));
}

export const comparisons: Comparison[] = [
  ...onFiles(
    "deserialize, bytes",
    "JSON.parse",
    (input) => parsing(input, () => deserialize(input.bytes)),
  ),
  ...onFiles(
    "deserialize, a string",
    "JSON.parse",
    (input) => parsing(input, () => deserialize(input.text)),
  ),
  ...onFiles("A contract with all fields", "JSON.parse", withContract),
  ...onFiles(
    "100-byte messages",
    "decode, JSON.parse",
    messages,
    (file) => WITH_MESSAGES.test(file),
  ),
  ...onFiles(
    "A process's first call",
    "decode, JSON.parse",
    firstCall,
    (file) => !SMALL.test(file),
  ).map((comparison) => ({
    ...comparison,
    timeOf: (result: unknown) => (result as FirstCall).milliseconds,
  })),
  ...onFiles("JsonDocument.parse", "JSON.parse", indexing),
  ...onFiles(
    "readLines",
    "split, JSON.parse",
    lines,
    (file) => WITH_ROWS.test(file),
  ),
  ...onFiles("serialize", "JSON.stringify, encode", writing),
];
