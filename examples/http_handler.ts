/**
 * An HTTP handler that streams rows out and passes a signed payload through
 * byte for byte. Give it to `Deno.serve` or `Bun.serve` as it is.
 */
import assert from "node:assert/strict";
import { JsonError, JsonRaw, serializeToStream, t } from "@ferrule/core/json";

const Query = t.object({ limit: t.int32(), signed: t.raw() });

/** Stands in for a database cursor. It is closed if the client goes away. */
async function* rows(limit: number): AsyncGenerator<{ id: bigint }> {
  for (let i = 0; i < limit; i++) yield { id: 2n ** 60n + BigInt(i) };
}

async function handler(request: Request): Promise<Response> {
  try {
    const { limit, signed } = await Query.deserializeStream(request, {
      maxValueBytes: 64 * 1024,
    });
    const body = serializeToStream({
      signed: new JsonRaw(signed),
      rows: rows(limit),
    });
    return new Response(body, {
      headers: { "content-type": "application/json" },
    });
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return new Response(error.message, {
      status: error.code === "limit" ? 413 : 400,
    });
  }
}

function post(body: string): Promise<Response> {
  return handler(
    new Request("http://localhost/rows", { method: "POST", body }),
  );
}

const reply = await (await post('{"limit": 2, "signed": {"b": 81.0, "a": 1}}'))
  .text();
console.log(reply);
assert.equal(
  reply,
  '{"signed":{"b": 81.0, "a": 1},"rows":[{"id":1152921504606846976},{"id":1152921504606846977}]}',
);

const refusal = await post('{"limit": "2", "signed": null}');
console.log(await refusal.text());
assert.equal(refusal.status, 400);
