// A handler that stops reading its request must still be able to answer it.

import assert from "node:assert/strict";
import { once } from "node:events";
import {
  createServer,
  get,
  type IncomingMessage,
  type RequestListener,
} from "node:http";
import { type AddressInfo, connect } from "node:net";
import { PassThrough } from "node:stream";
import { test } from "node:test";
import { NEEDS_NET } from "../../_tools/testing.ts";
import { BinaryData } from "../../binary/mod.ts";
import { all } from "../_testing.ts";
import {
  JsonDocument,
  readItems,
  readLines,
  reformat,
  select,
  t,
} from "../mod.ts";

const LIMIT = { maxValueBytes: 4 };

/** Ways to stop reading a body that starts with `[1,x]` and a line break. */
const STOPS: Record<string, (request: IncomingMessage) => Promise<unknown>> = {
  readItems: (request) => all(readItems(request)),
  readLines: (request) => all(readLines(request)),
  select: (request) => all(select(request, ["/*"])),
  reformat: (request) => new Response(reformat(request)).text(),
  document: (request) => JsonDocument.parseStream(request, LIMIT),
  contract: (request) => t.unknown().deserializeStream(request, LIMIT),
  binary: (request) => BinaryData.fromStream(request, { maxBytes: 4 }),
  signal: (request) => all(readItems(request, { signal: AbortSignal.abort() })),
  piped: (request) => all(readItems(request.pipe(new PassThrough()))),
  async break(request) {
    for await (const _ of readItems(request)) break;
    throw new Error("enough");
  },
};

async function withServer(
  listener: RequestListener,
  use: (port: number) => Promise<void>,
) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    await use((server.address() as AddressInfo).port);
  } finally {
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  }
}

const refuse: RequestListener = (request, response) => {
  const name = request.url!.slice(1);
  STOPS[name]!(request).catch(() => {
    response.statusCode = 400;
    response.end(`refused by ${name}.`);
  });
};

/** Posts `[1,x]` and `padding` more bytes, which follow before or after the answer is awaited. */
async function post(
  port: number,
  name: string,
  padding: number,
  waitFirst: boolean,
) {
  const socket = connect(port, "127.0.0.1");
  const write = (text: string) =>
    new Promise((resolve) => socket.write(text, resolve));
  let received = "";
  const answer = new Promise((resolve, reject) => {
    socket.on(
      "data",
      (chunk) => (received += chunk).endsWith(`${name}.`) && resolve(received),
    );
    socket.on("error", reject).on(
      "close",
      () => reject(new Error(`${name}: no answer`)),
    );
  });
  await write(
    `POST /${name} HTTP/1.1\r\nHost: test\r\nContent-Length: ${
      6 + padding
    }\r\n\r\n[1,x]\n`,
  );
  if (waitFirst) await answer;
  else await write(" ".repeat(padding));
  assert.match(await answer as string, /^HTTP\/1.1 400/);
  socket.destroy();
}

test(
  "the answer arrives, after the upload and during it",
  NEEDS_NET,
  () =>
    withServer(refuse, async (port) => {
      for (const name of Object.keys(STOPS)) {
        await post(port, name, 0, false);
        await post(port, name, 1000, true);
      }
    }),
);

test(
  "a client that looks for the answer only after a large upload gets it",
  NEEDS_NET,
  () =>
    withServer(refuse, async (port) => {
      for (const name of ["readItems", "piped"]) {
        await post(port, name, 2 ** 24, false);
      }
    }),
);

test(
  "a client's response is still closed when reading stops",
  NEEDS_NET,
  () =>
    withServer((_, response) => void response.write("[1,2,"), async (port) => {
      const [response] = await once(
        get({ port, host: "127.0.0.1" }),
        "response",
      );
      for await (const _ of readItems(response)) break;
      assert.ok(response.destroyed);
    }),
);

test(
  "a request that a body parser has read is refused",
  NEEDS_NET,
  () =>
    withServer((request, response) => {
      request.on("data", () => {}).on("end", async () => {
        try {
          response.end(`${(await all(readLines(request))).length} rows`);
        } catch (error) {
          response.end(String(error));
        }
      });
    }, async (port) => {
      const reply = await fetch(`http://127.0.0.1:${port}`, {
        method: "POST",
        body: "[1]",
      });
      assert.match(await reply.text(), /^TypeError.*already read/);
    }),
);
