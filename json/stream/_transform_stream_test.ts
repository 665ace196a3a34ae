import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ReadItemsStream,
  ReadLinesStream,
  ReformatStream,
  WriteLinesStream,
} from "../mod.ts";

const CLASSES: (new () => { writable: unknown })[] = [
  ReadItemsStream,
  ReadLinesStream,
  ReformatStream,
  WriteLinesStream,
];

test("each stream class makes a TransformStream", () => {
  for (const Stream of CLASSES) {
    const stream = new Stream();
    assert.ok(stream instanceof Stream);
    assert.ok(stream instanceof TransformStream);
    assert.ok(stream.writable instanceof WritableStream);
  }
});

test("a subclass of a stream class has its own members, and pipes", async () => {
  class Indenting extends ReformatStream {
    #indent: number;
    constructor(indent: number) {
      super({ indent });
      this.#indent = indent;
    }
    get indent() {
      return this.#indent;
    }
  }
  const stream = new Indenting(1);
  assert.equal(stream.indent, 1);
  assert.ok(stream instanceof TransformStream);
  const output = new Blob(["[1]"]).stream().pipeThrough(stream);
  assert.equal(await new Response(output).text(), "[\n 1\n]");
});

test("without TransformStream, making a stream says what is missing", () => {
  const real = TransformStream;
  Object.assign(globalThis, { TransformStream: undefined });
  try {
    for (const Stream of CLASSES) {
      assert.throws(() => new Stream(), {
        name: "TypeError",
        message: new RegExp(`${Stream.name}: this host has no TransformStream`),
      });
    }
  } finally {
    Object.assign(globalThis, { TransformStream: real });
  }
});
