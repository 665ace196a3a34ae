// Runs workerd/worker.js, bundled as Wrangler would, in Cloudflare's runtime.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after, before, test } from "node:test";
import { buildSync } from "esbuild";
import workerd from "workerd";

let server;
let origin;

before(async () => {
  buildSync({
    entryPoints: ["workerd/worker.js"],
    outfile: "workerd/bundle.js",
    bundle: true,
    format: "esm",
  });
  server = spawn(
    workerd.default,
    ["serve", "workerd/config.capnp", "--control-fd=3"],
    { stdio: ["ignore", "inherit", "inherit", "pipe"] },
  );
  const [listening] = await Promise.race([
    once(server.stdio[3], "data"),
    once(server, "exit").then(() => assert.fail("workerd did not start")),
  ]);
  origin = `http://127.0.0.1:${JSON.parse(listening).port}`;
});
after(() => server.kill("SIGKILL"));

const post = (path, body) => fetch(origin + path, { method: "POST", body });
const reply = async (path, body) => (await post(path, body)).text();

// Enough for contracts and shapes to ask for generated code, and be refused.
const orders = Array.from(
  { length: 20_000 },
  (_, i) => `{"id":${2n ** 60n + BigInt(i)},"note":"é ${i}"}`,
);
const array = `[${orders}]`;
const lines = `${orders.join("\n")}\n`;

test("workerd: hashes, collections and values made at module scope work later", async () => {
  assert.equal(
    await reply("/start"),
    '{"config":{"id":9007199254740993},"sameHash":true,"point":true,"header":1}',
  );
});

test("workerd: requests are read and written, with ids exact", async () => {
  assert.equal(await reply("/typed", array), array);
  assert.equal(await reply("/items", array), lines);
  assert.equal(await reply("/lines", lines), array);
  assert.equal(
    await reply("/query", array),
    `{"pointer":"/7/id","value":${2n ** 60n + 7n}}\n`,
  );
});

test("workerd: a bad request gets its error", async () => {
  const response = await post("/typed", '[{"id": 1, "note": "far too long"}]');
  assert.equal(response.status, 400);
  const { pointer, rule } = await response.json();
  assert.deepEqual([pointer, rule], ["/0/note", "maxLength"]);
});
