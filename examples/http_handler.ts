/**
 * An HTTP handler whose contract does all the checking. It answers a bad request
 * with every issue, streams rows out, and passes a signed payload through byte
 * for byte. Give it to `Deno.serve` or `Bun.serve` as it is.
 */
import assert from "node:assert/strict";
import {
  JsonDocument,
  JsonError,
  JsonRaw,
  serializeToStream,
  t,
} from "@ferrule/core/json";

const Query = t.object({
  limit: t.default(t.int32({ min: 1, max: 1000 }), 100),
  replyTo: t.string({ format: "email" }),
  signed: t.raw(),
}, { naming: "snake", unknownMembers: "reject" });

/** Stands in for a database cursor. It is closed if the client goes away. */
async function* rows(limit: number): AsyncGenerator<{ id: bigint }> {
  for (let i = 0; i < limit; i++) yield { id: 2n ** 60n + BigInt(i) };
}

function refuse(status: number, issues: readonly JsonError[]): Response {
  return Response.json(
    issues.map(({ pointer, rule, reason }) => ({ pointer, rule, reason })),
    { status },
  );
}

async function handler(request: Request): Promise<Response> {
  try {
    const { root } = await JsonDocument.parseStream(request, {
      maxValueBytes: 64 * 1024,
    });
    const query = Query.validate(root, { maxIssues: 20 });
    if (!query.ok) return refuse(422, query.issues);
    const { limit, signed } = query.value;
    const body = serializeToStream({
      signed: new JsonRaw(signed),
      rows: rows(limit),
    });
    return new Response(body, {
      headers: { "content-type": "application/json" },
    });
  } catch (error) {
    // The body is too large, or is no JSON.
    if (!(error instanceof JsonError)) throw error;
    return refuse(error.code === "limit" ? 413 : 400, [error]);
  }
}

function post(body: string): Promise<Response> {
  return handler(
    new Request("http://localhost/rows", { method: "POST", body }),
  );
}

const reply = await post(
  '{"limit": 2, "reply_to": "ada@example.com", "signed": {"b": 81.0, "a": 1}}',
);
const text = await reply.text();
console.log(text);
assert.equal(
  text,
  '{"signed":{"b": 81.0, "a": 1},"rows":[{"id":1152921504606846976},{"id":1152921504606846977}]}',
);

const issues = await (await post('{"limit": 5000, "reply_to": "ada"}')).json();
console.log(issues);
assert.deepEqual(issues, [
  { pointer: "/limit", rule: "max", reason: "must be at most 1000" },
  { pointer: "/reply_to", rule: "format", reason: "must be an email address" },
  { pointer: "/signed", rule: "required", reason: "is required" },
]);
assert.equal((await post('{"limit": ')).status, 400);
