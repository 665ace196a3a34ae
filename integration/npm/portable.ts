/** Uses every entry point of the installed package, with web standards only. */
import * as ferrule from "@ferrule/core";
import { BinaryData, streamFromText } from "@ferrule/core/binary";
import { List } from "@ferrule/core/collections";
import { asSpan } from "@ferrule/core/collections/marshal";
import { type Infer, JsonDocument, readItems, t } from "@ferrule/core/json";
import * as compat from "@ferrule/core/json/compat";
import * as deserializeEntry from "@ferrule/core/json/deserialize";
import * as documentEntry from "@ferrule/core/json/document";
import * as nodeEntry from "@ferrule/core/json/node";
import * as partialEntry from "@ferrule/core/json/partial";
import * as queryEntry from "@ferrule/core/json/query";
import * as readerEntry from "@ferrule/core/json/reader";
import * as serializeEntry from "@ferrule/core/json/serialize";
import * as streamEntry from "@ferrule/core/json/stream";
import * as tEntry from "@ferrule/core/json/t";
import * as writerEntry from "@ferrule/core/json/writer";
import { Span } from "@ferrule/core/memory";

/** Compiles only if `actual` has the type of `expected`, and that is not `any`. */
function expect<T>(
  actual: T,
  expected: 0 extends 1 & T ? never : NoInfer<T>,
): void {
  if (actual !== expected) {
    throw new Error(`Expected ${expected}, but got ${actual}`);
  }
}

expect(ferrule.List, List);
expect(tEntry.object, t.object);
for (
  const entry of [
    deserializeEntry,
    documentEntry,
    nodeEntry,
    partialEntry,
    queryEntry,
    readerEntry,
    serializeEntry,
    streamEntry,
    writerEntry,
  ]
) {
  for (const [name, value] of Object.entries(entry)) {
    expect(value === Reflect.get(ferrule, name), true);
  }
}
expect(Span.of([1, 2, 3], 1).get(0), 2);
expect(asSpan(List.from(["a", "b"])).get(1), "b");

const Order = t.object({ id: t.bigint() });
const order: Infer<typeof Order> = { id: 9007199254740993n };
const message = BinaryData.fromJson(order, Order);
expect(message.toObject(Order).id, order.id);
expect(compat.stringify(compat.parse(`${message}`)), `${message}`);
expect(`${compat.parse.name} ${compat.stringify.name}`, "parse stringify");

const ids: bigint[] = [];
for await (
  const { id } of readItems(streamFromText(`[${message}]`), { type: Order })
) {
  ids.push(id);
}
expect(ids.join(), "9007199254740993");

using parsed = JsonDocument.parse(message.toBytes());
expect(parsed.root.at("/id")?.getBigInt(), order.id);
