// Runs the workers of workerd/, bundled as Wrangler would, in Cloudflare's runtime.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { buildSync } from "esbuild";
import workerd from "workerd";

let server;
const origins = {};

before(async () => {
  buildSync({
    entryPoints: ["workerd/worker.js", "workerd/warm.js"],
    outdir: "workerd",
    entryNames: "[name].bundle",
    bundle: true,
    format: "esm",
  });
  server = spawn(
    workerd.default,
    ["serve", "workerd/config.capnp", "--control-fd=3"],
    { stdio: ["ignore", "inherit", "inherit", "pipe"] },
  );
  for await (const line of createInterface(server.stdio[3])) {
    const { socket, port } = JSON.parse(line);
    origins[socket] = `http://127.0.0.1:${port}`;
    if (origins.main && origins.warm) return;
  }
  assert.fail("workerd did not start");
});
after(() => server.kill("SIGKILL"));

const post = (path, body) =>
  fetch(origins.main + path, { method: "POST", body });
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

test("workerd: after warmUp, requests use WebAssembly and generated code", async () => {
  const response = await fetch(origins.warm, { method: "POST", body: array });
  const { late, length, webAssembly, generated } = await response.json();
  assert.deepEqual([late, length], [true, orders.length]);
  assert.ok(webAssembly > 0);
  // One function makes each object, and another checks it.
  assert.ok(generated > 1.9 * orders.length, `${generated} calls`);
});
