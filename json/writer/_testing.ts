/** What the tests of writing share. */
import fc from "fast-check";

export function textOf(bytes: Uint8Array): string {
  return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(
    bytes,
  );
}

/** Any UTF-16 at all, short or long, with every kind of escape. */
export function anyText(): fc.Arbitrary<string> {
  const unit = fc.oneof(
    fc.constantFrom(
      ..."ab \"\\/\n\b\0\x1f\x7f<>&'é三\u2028\u2029😀",
      "\ud83d",
      "\ude00",
    ),
    fc.integer({ min: 0, max: 0xffff }).map((code) =>
      String.fromCharCode(code)
    ),
  );
  return fc.oneof(
    fc.string(),
    fc.string({ unit }),
    fc.string({ unit, maxLength: 300, size: "max" }),
  );
}

export function finiteNumber(): fc.Arbitrary<number> {
  return fc.oneof(
    fc.integer(),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9))
      .map(([digits, length, places]) => digits % 10 ** length / 10 ** places),
  );
}

/** Values for which `JSON.stringify` is the oracle: plain parts, and parts that are not, at every depth. */
export function stringifiable(): fc.Arbitrary<unknown> {
  const { value } = fc.letrec<{ value: unknown }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom(null, true, false, undefined),
      anyText(),
      finiteNumber(),
      fc.oneof(
        fc.date({ noInvalidDate: true }),
        anyText().map((text) => ({ toJSON: (key: string) => key + text })),
      ),
      { weight: 3, arbitrary: fc.array(tie("value"), { maxLength: 6 }) },
      {
        weight: 3,
        arbitrary: fc.dictionary(anyText(), tie("value"), { maxKeys: 6 }),
      },
    ),
  }));
  return value.map((each) => each ?? null);
}

/** The chunks of a stream, and the error that ended it, if one did. */
export async function chunksOf(
  stream: ReadableStream<Uint8Array>,
): Promise<{ chunks: Uint8Array[]; text: string; error?: unknown }> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  const text = (): Promise<string> => new Blob(chunks as BlobPart[]).text();
  try {
    for (let step; !(step = await reader.read()).done;) chunks.push(step.value);
    return { chunks, text: await text() };
  } catch (error) {
    return { chunks, text: await text(), error };
  }
}

/** The text of a stream, or its error as a rejection. */
export async function streamText(
  stream: ReadableStream<Uint8Array>,
): Promise<string> {
  const result = await chunksOf(stream);
  if ("error" in result) throw result.error;
  return result.text;
}

export async function* eventually<T>(items: Iterable<T>): AsyncGenerator<T> {
  for (const item of items) yield item;
}

/** Lets the event loop have a turn. */
export function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 0));
}

/** Runs `action`, and counts the calls of some methods meanwhile. */
export async function countCalls<Name extends string>(
  methods: Record<Name, [owner: object, key: string]>,
  action: () => unknown,
): Promise<Record<Name, number>> {
  const counts = {} as Record<Name, number>;
  const undo = (Object.keys(methods) as Name[]).map((name) => {
    const [owner, key] = methods[name];
    const original = Reflect.get(owner, key);
    counts[name] = 0;
    Reflect.set(owner, key, function (this: unknown, ...parameters: unknown[]) {
      counts[name]++;
      return Reflect.apply(original, this, parameters);
    });
    return () => Reflect.set(owner, key, original);
  });
  try {
    await action();
  } finally {
    for (const restore of undo) restore();
  }
  return counts;
}
