// A Hono API whose only schemas are contracts, served on loopback.
import assert from "node:assert/strict";
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import { JsonError, readItems, t, writeLines } from "@ferrule/core";
import { serve } from "@hono/node-server";
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { hc } from "hono/client";

const Signup = t.configure(
  t.object({
    userName: t.string({ minLength: 2 }),
    password: t.string({ minLength: 12 }),
    born: t.date(),
    tags: t.default(t.array(t.string(), { maxLength: 2 }), []),
  }),
  { naming: "snake" },
);
const Search = t.object({ q: t.string({ minLength: 1 }) });
const Order = t.object({ id: t.bigint() });

const app = new Hono()
  .post("/signup", sValidator("json", Signup), (c) => {
    const { userName, born, tags } = c.req.valid("json");
    return c.json({ userName, year: born.getUTCFullYear(), tags }, 201);
  })
  .get(
    "/search",
    sValidator("query", Search),
    (c) => c.text(c.req.valid("query").q),
  )
  .post(
    "/order",
    sValidator("json", Order),
    (c) => c.text(`${c.req.valid("json").id}`),
  )
  .post(
    "/exact",
    async (c) =>
      c.body(Order.serialize(await Order.deserializeStream(c.req.raw))),
  )
  .post(
    "/orders",
    (c) => c.body(writeLines(readItems(c.req.raw, { type: Order }))),
  )
  .onError((error, c) => c.json(error, error instanceof JsonError ? 400 : 500));

const server = serve({
  fetch: app.fetch,
  hostname: "127.0.0.1",
  port: 0,
}) as Server;
await once(server, "listening");
after(() => server.close().closeAllConnections());
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const client = hc<typeof app>(origin);

function post(path: string, body: string): Promise<Response> {
  const headers = { "content-type": "application/json" };
  return fetch(origin + path, { method: "POST", headers, body });
}

const valid = {
  user_name: "Ada",
  password: "correct horse",
  born: "1815-12-10",
};

test("Hono: the client sends the wire form, and the handler gets the program's", async () => {
  const response = await client.signup.$post({ json: valid });
  assert.equal(response.status, 201);
  assert.deepEqual(await response.json(), {
    userName: "Ada",
    year: 1815,
    tags: [],
  });
  assert.equal(
    await (await client.search.$get({ query: { q: "é" } })).text(),
    "é",
  );
});

test("Hono: a refusal lists each issue with its path, in words fit for a form", async () => {
  const response = await client.signup.$post({
    json: { ...valid, password: "hunter2", born: 1815, tags: ["a", "b", "c"] },
  });
  assert.equal(response.status, 400);
  const { error } = JSON.parse(await response.text());
  assert.deepEqual(
    error.map(({ path, rule }: Record<string, unknown>) => [path, rule]),
    [[["password"], "minLength"], [["born"], "type"], [["tags"], "maxLength"]],
  );
  assert.equal(error[0].message, "must have at least 12 characters");
  assert.doesNotMatch(JSON.stringify(error), /hunter2/);
});

test("Hono: the client's types come from the contract", async () => {
  // @ts-expect-error The query lacks `q`.
  assert.equal((await client.search.$get({ query: {} })).status, 400);
});

test("Hono: an id that Hono has rounded is refused, and one read from bytes is exact", async () => {
  const order = '{"id":9007199254740993}';
  assert.equal(await (await post("/order", '{"id":7}')).text(), "7");
  assert.equal((await post("/order", order)).status, 400);
  assert.equal(await (await post("/exact", order)).text(), order);
  assert.equal(
    await (await post("/orders", `[${order},${order}]`)).text(),
    `${order}\n${order}\n`,
  );
});

test("Hono: a JsonError is an answer as it is", async () => {
  const response = await post("/exact", '{"id": x}');
  assert.equal(response.status, 400);
  const { code, pointer, message } = JSON.parse(await response.text());
  assert.deepEqual([code, pointer], ["syntax", "/id"]);
  assert.match(message, /line 1, column 8/);
});
