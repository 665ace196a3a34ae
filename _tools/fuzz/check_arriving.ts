/** A growing value, joined values and events must agree with `deserialize`, however they are cut. */
import assert from "node:assert/strict";
import { chunked, drain, factsOf, outcome, utf8 } from "../../json/_testing.ts";
import {
  deserialize,
  type JsonError,
  readEvents,
  readValues,
  t,
} from "../../json/mod.ts";
import { finish } from "../../json/stream/partial/_testing.ts";
import { withoutFastPaths } from "../testing.ts";
import type { Case } from "./cases.ts";

const ANY_CONTAINER = t.union([t.array(t.unknown()), t.record(t.unknown())]);

export async function checkArriving(
  { bytes, options, below, pick }: Case,
): Promise<void> {
  const whole = outcome(() => deserialize(bytes, options));
  const size = bytes.length > 1000
    ? 300 + below(3000)
    : pick([1, 2 + below(30)]);

  const grown = finish([bytes], options);
  assert.deepEqual(grown.result, whole);
  assert.deepEqual(finish(chunked(bytes, size), options), grown);
  if (!whole.fault) {
    assert.deepEqual(
      finish(chunked(bytes, size), { ...options, type: ANY_CONTAINER }).result,
      outcome(() => ANY_CONTAINER.deserialize(bytes, options)),
    );
  }

  async function everyWay<T>(
    parts: Uint8Array[],
    read: (source: Iterable<Uint8Array>) => Promise<T>,
  ): Promise<T> {
    const input = await new Blob(parts as Uint8Array<ArrayBuffer>[]).bytes();
    const result = await read([input]);
    assert.deepEqual(await read(chunked(input, size)), result);
    assert.deepEqual(
      await withoutFastPaths(() => read(chunked(input, size))),
      result,
    );
    return result;
  }

  const between = utf8(pick(["", " ", "\n\x1e", "\x1e"]));
  const as = pick(["value", "bytes"] as const);
  await everyWay(
    [bytes, between, bytes],
    (source) => drain(readValues(source, { ...options, as })),
  );

  const lines = Uint8Array.from(
    [...bytes].flatMap((byte) => byte === 10 ? [...utf8("\ndata:")] : byte),
  );
  const event = [
    utf8(pick(["data: ", "id: 1\ndata:", ""])),
    lines,
    utf8(pick(["\n\n", "\r\r", "\n"])),
  ];
  const eventOptions = {
    ...options,
    as: pick([as, "text"] as const),
    maxValueBytes: pick([2 ** 20, 16 + below(100)]),
  };
  await everyWay([...event, utf8("data: 1\n\n"), ...event], async (source) => {
    const errors: unknown[] = [];
    const onError = (error: JsonError): void =>
      void errors.push(factsOf(error));
    return [
      await drain(readEvents(source, { ...eventOptions, onError })),
      errors,
    ];
  });
}
