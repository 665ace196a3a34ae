// A handler that stops reading its request must still get its answer through.
import assert from "node:assert/strict";
import { once } from "node:events";
import { Agent, createServer, request } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import * as ferrule from "@ferrule/core";
import express from "express";

const { BinaryData, JsonDocument, JsonError, readItems, t } = ferrule;

async function drain(items) {
  for await (const _ of items);
}

const LIMIT = { maxValueBytes: 16 };
const LONG = `["${"x".repeat(100)}`;

/** Each way to stop early: a handler's work, the start of a body, and the error's code. */
const STOPS = {
  readItems: [(req) => drain(readItems(req)), "[1,x]", "syntax"],
  readLines: [(req) => drain(ferrule.readLines(req)), "1\nx\n", "syntax"],
  readValues: [(req) => drain(ferrule.readValues(req)), "{}x ", "syntax"],
  readEvents: [
    (req) => drain(ferrule.readEvents(req)),
    "data: x\n\n",
    "syntax",
  ],
  select: [(req) => drain(ferrule.select(req, ["/*"])), "[1,x]", "syntax"],
  queryStream: [
    (req) => drain(ferrule.queryStream(req, "$[*]")),
    "[1,x]",
    "syntax",
  ],
  reformat: [(req) => drain(ferrule.reformat(req)), "[1,x]", "syntax"],
  "an item's limit": [(req) => drain(readItems(req, LIMIT)), LONG, "limit"],
  "a document's limit": [
    (req) => JsonDocument.parseStream(req, LIMIT),
    LONG,
    "limit",
  ],
  "a contract's limit": [
    (req) => t.unknown().deserializeStream(req, LIMIT),
    LONG,
    "limit",
  ],
  "BinaryData's limit": [
    (req) => BinaryData.fromStream(req, { maxBytes: 16 }),
    LONG,
    "RangeError",
  ],
  break: [
    async (req) => {
      for await (const _ of readItems(req)) break;
      throw { code: "enough" };
    },
    "[1,2,",
    "enough",
  ],
};

const HOSTS = {
  "node:http": (handler) => handler,
  Express: (handler) => express().post("/", handler),
};

/** Serves `listener` on loopback for one test, and returns how to start a POST to it. */
async function serve(context, listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  context.after(() => {
    agent.destroy();
    server.close();
    server.closeAllConnections();
  });
  const { address: host, port } = server.address();
  const headers = { "content-type": "application/json" };
  return () => request({ host, port, agent, headers, method: "POST" });
}

async function answerTo(upload) {
  const [response] = await once(upload, "response");
  return [response.statusCode, `${await BinaryData.fromStream(response)}`];
}

for (const [host, mount] of Object.entries(HOSTS)) {
  for (const [name, [read, body, code]] of Object.entries(STOPS)) {
    test(`${host}: the answer arrives after ${name}`, async (context) => {
      const post = await serve(
        context,
        mount((req, res) =>
          read(req).then(
            () => res.end(),
            (error) => res.writeHead(400).end(error.code ?? error.name),
          )
        ),
      );
      assert.deepEqual(await answerTo(post().end(body)), [400, code]);

      // It comes while the upload is still running, and the rest can be sent.
      const upload = post();
      upload.write(body);
      assert.deepEqual(await answerTo(upload), [400, code]);
      await once(upload.end(" ".repeat(4_000_000)), "close");

      const next = post();
      assert.deepEqual(await answerTo(next.end(body)), [400, code]);
      assert.ok(next.reusedSocket);
    });
  }
}

test("Express: a body that express.json() has read is an error", async (context) => {
  const app = express().post(
    "/",
    express.json(),
    async (req, res) => {
      try {
        await drain(readItems(req));
        res.end("no rows");
      } catch (error) {
        res.status(500).end(`${error}`);
      }
    },
  );
  const post = await serve(context, app);
  const [status, text] = await answerTo(post().end("[1,2]"));
  assert.equal(status, 500);
  assert.match(text, /^TypeError: .*already/);
});

test("Express: res.json(issues) tells the client what is wrong", async (context) => {
  const User = t.object({ name: t.string({ minLength: 2 }), age: t.int32() });
  const app = express().post("/", express.raw({ type: "*/*" }), (req, res) => {
    const { issues } = User.validate(req.body);
    assert.ok(issues.every((issue) => issue instanceof JsonError));
    res.status(422).json(issues);
  });
  const post = await serve(context, app);
  const [status, text] = await answerTo(post().end('{"name":"A","age":"9"}'));
  assert.equal(status, 422);
  const issues = JSON.parse(text);
  assert.deepEqual(
    issues.map(({ pointer, rule }) => [pointer, rule]),
    [["/name", "minLength"], ["/age", "type"]],
  );
  assert.equal(issues[0].reason, "must have at least 2 characters");
  assert.match(issues[1].message, /line 1, column 19 \(\/age\)/);
});

test("Express: rows stream from the request to the response, ids exact", async (context) => {
  const app = express().post(
    "/",
    (req, res) =>
      pipeline(Readable.fromWeb(ferrule.writeLines(readItems(req))), res),
  );
  const ids = Array.from({ length: 20_000 }, (_, i) => 2n ** 60n + BigInt(i));
  const post = await serve(context, app);
  assert.deepEqual(
    await answerTo(post().end(`[${ids}]`)),
    [200, `${ids.join("\n")}\n`],
  );
});
