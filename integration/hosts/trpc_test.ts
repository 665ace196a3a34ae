// A tRPC router whose inputs and outputs are contracts, served on loopback.
import assert from "node:assert/strict";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import { t } from "@ferrule/core";
import { createTRPCClient, httpBatchLink } from "@trpc/client";
import { initTRPC, StandardSchemaV1Error } from "@trpc/server";
import { createHTTPServer } from "@trpc/server/adapters/standalone";

const Booking = t.object({
  email: t.string({ format: "email" }),
  day: t.date(),
  seats: t.default(t.integer({ min: 1, max: 8 }), 1),
});
const Receipt = t.object({
  weekday: t.integer({ min: 0, max: 6 }),
  seats: t.integer(),
});

const trpc = initTRPC.create({
  errorFormatter: ({ shape, error: { cause } }) => ({
    ...shape,
    data: {
      ...shape.data,
      paths: cause instanceof StandardSchemaV1Error
        ? cause.issues.map(({ path }) => path)
        : [],
    },
  }),
});
const router = trpc.router({
  book: trpc.procedure.input(Booking).output(Receipt).mutation(({ input }) => ({
    weekday: input.day.getUTCDay(),
    seats: input.seats,
  })),
  shout: trpc.procedure.input(t.string()).query(({ input }) =>
    input.toUpperCase()
  ),
  faulty: trpc.procedure.output(Receipt).query(() => ({
    weekday: 7,
    seats: 1,
  })),
});

const server = createHTTPServer({ router }).listen(0, "127.0.0.1");
await once(server, "listening");
after(() => server.close().closeAllConnections());
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const client = createTRPCClient<typeof router>({
  links: [httpBatchLink({ url })],
});

test("tRPC: inputs are converted and filled in, and results are typed", async () => {
  const receipt: { weekday: number; seats: number } = await client.book.mutate({
    email: "ada@example.com",
    day: "2026-04-03",
  });
  assert.deepEqual(receipt, { weekday: 5, seats: 1 });
  assert.equal(await client.shout.query("é"), "É");
});

test("tRPC: bad input is a BAD_REQUEST with the path of each issue", async () => {
  const { data } = await client.book
    .mutate({ email: "ada", day: "2026-04-03", seats: 9 })
    .catch((error) => error);
  assert.deepEqual([data.code, data.paths], ["BAD_REQUEST", [["email"], [
    "seats",
  ]]]);
  // @ts-expect-error The client's types come from the contract.
  await assert.rejects(client.shout.query(1), /must be a string/);
});

test("tRPC: an output that breaks its contract is not sent", async () => {
  await assert.rejects(client.faulty.query(), /Output validation failed/);
});
