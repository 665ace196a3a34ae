/**
 * Runs page.js in headless Chromium on the built package: once normally, and
 * once under a Content-Security-Policy that forbids WebAssembly and eval.
 */
import assert from "node:assert/strict";
import { openInChromium } from "./chromium.ts";

const ROWS = 5000;
const FIRST_ID = 2n ** 63n;
const CHUNK_BYTES = 10_007;

const rows = Array.from(
  { length: ROWS },
  (_, row) => `{"id":${FIRST_ID + BigInt(row)},"name":"café ${row} 🦀"}`,
);
const feed = new TextEncoder().encode(`{"rows":[${rows.join(",")}]}`);

function* chunks(): Generator<Uint8Array> {
  for (let at = 0; at < feed.length; at += CHUNK_BYTES) {
    yield feed.subarray(at, at + CHUNK_BYTES);
  }
}

/** The third ends inside an escape, and the fourth between the halves of a surrogate pair. */
const FRAGMENTS = [
  '{"city": "Lis',
  'boa", "sig',
  'hts": ["Bel\\u00',
  'e9m", "Alfama\ud83d',
  '\ude8b"]}',
];

function* replyEvents(): Generator<Uint8Array> {
  for (
    const data of [
      ...FRAGMENTS.map((delta) => JSON.stringify({ delta })),
      "[DONE]",
    ]
  ) {
    yield new TextEncoder().encode(`data: ${data}\n\n`);
  }
}

async function serveFile(
  path: string,
  headers: HeadersInit,
): Promise<Response> {
  if (path === "/feed") return new Response(ReadableStream.from(chunks()));
  if (path === "/reply") {
    return new Response(ReadableStream.from(replyEvents()), {
      headers: { "content-type": "text/event-stream" },
    });
  }
  if (path === "/") {
    return new Response(
      '<!doctype html><script type="module" src="/integration/browser/page.js"></script>',
      {
        headers: { ...headers, "content-type": "text/html" },
      },
    );
  }
  if (/^\/(dist|integration\/browser)\/[\w/]+\.js$/.test(path)) {
    return new Response(await Deno.readFile(`.${path}`), {
      headers: { "content-type": "text/javascript" },
    });
  }
  return new Response(null, { status: 404 });
}

/** Serves the page with `headers`, opens it, and returns what it posts back. */
async function reportOfPage(headers: HeadersInit): Promise<unknown> {
  const report = Promise.withResolvers<unknown>();
  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, async (request) => {
    if (request.method !== "POST") {
      return serveFile(new URL(request.url).pathname, headers);
    }
    report.resolve(await request.json());
    return new Response();
  });
  return await openInChromium(
    `http://127.0.0.1:${server.addr.port}/`,
    report.promise,
  );
}

const last = {
  id: `${FIRST_ID + BigInt(ROWS - 1)}`,
  name: `café ${ROWS - 1} 🦀`,
};
const expected = {
  streamed: { count: ROWS, last },
  typed: { count: ROWS, last },
  indexed: { count: ROWS, last },
  rewritten: true,
  toolCall: [
    "Lis",
    "Lisboa",
    "Lisboa|Bel",
    "Lisboa|Belém|Alfama",
    "Lisboa|Belém|Alfama🚋",
  ],
  fault: { code: "truncated", offset: 5 },
};

assert.deepEqual(await reportOfPage({}), {
  ...expected,
  usedKernel: true,
  mayEval: true,
});
assert.deepEqual(
  await reportOfPage({ "content-security-policy": "default-src 'self'" }),
  { ...expected, usedKernel: false, mayEval: false },
);
console.log(
  "Chromium read the feed and rendered a tool call with the kernel, and with WebAssembly and eval forbidden",
);
