/** Sends and receives a typed message through a queue that carries base64 text. */
import assert from "node:assert/strict";
import { BinaryData } from "@ferrule/core/binary";
import { Deque } from "@ferrule/core/collections";
import { type Infer, t } from "@ferrule/core/json";

const Shipped = t.object({
  orderId: t.bigint(),
  at: t.date(),
  note: t.optional(t.string()),
});
type Shipped = Infer<typeof Shipped>;

/** Stands in for a broker. */
const queue = new Deque<string>();

function send(message: Shipped): void {
  queue.push(BinaryData.fromJson(message, Shipped).toBase64());
}

function receive(): Shipped | undefined {
  const body = queue.shift();
  return body === undefined
    ? undefined
    : BinaryData.fromBase64(body).toObject(Shipped);
}

const sent = {
  orderId: 9182736450000000001n,
  at: new Date("2026-04-03T09:30:00Z"),
};
send(sent);
const received = receive();
console.log(received);
assert.deepEqual(received, sent);

// A message of another shape is refused, with the place of the fault.
queue.push(
  BinaryData.fromString('{"orderId": 1, "at": "03/04/2026"}').toBase64(),
);
assert.throws(receive, { code: "type", pointer: "/at" });
