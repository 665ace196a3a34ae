// workerd forbids random values at module scope, and compiling WebAssembly or
// JavaScript while it handles a request.
import {
  comparers,
  deserialize,
  Dictionary,
  hashOf,
  HashSet,
  JsonError,
  queryStream,
  readItems,
  ReadLinesStream,
  serializeToStream,
  t,
  writeLines,
} from "@ferrule/core";

const Order = t.object({ id: t.bigint(), note: t.string({ maxLength: 9 }) });
const config = deserialize('{"id": 9007199254740993}');
const hashAtStart = hashOf("key");
const points = new HashSet({ comparer: comparers.structural }).add([1, 2]);
const headers = new Dictionary({ comparer: comparers.ignoreCase }).set(
  "ETag",
  1,
);

const ROUTES = {
  "/start": () =>
    serializeToStream({
      config,
      sameHash: hashOf("key") === hashAtStart,
      point: points.has([1, 2]),
      header: headers.get("etag"),
    }),
  "/typed": async (request) =>
    t.array(Order).serialize(await t.array(Order).deserializeStream(request)),
  "/items": (request) => writeLines(readItems(request)),
  "/lines": (request) =>
    serializeToStream(request.body.pipeThrough(new ReadLinesStream())),
  "/query": (request) =>
    writeLines(queryStream(request, "$[?@.note == 'é 7'].id")),
};

export default {
  async fetch(request) {
    try {
      return new Response(await ROUTES[new URL(request.url).pathname](request));
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      return Response.json(error, { status: 400 });
    }
  },
};
