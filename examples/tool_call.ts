/** Shows a language model's tool call while it grows, from a mock server on loopback. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { PartialJson, readEvents, stringify, t } from "@ferrule/core/json";

const ARGUMENTS =
  '{"city_name": "Lisboa", "arrival": "2026-04-03", "sights": ["Belém", "Alfama 🚋"], "nights": 12}';

/** As a model does, it sends the arguments as fragments of text inside the JSON of events. */
const server = createServer(async (_, response) => {
  response.setHeader("content-type", "text/event-stream");
  for (const fragment of ARGUMENTS.match(/.{1,7}/g)!) {
    response.write(
      `event: delta\ndata: ${stringify({ partial_json: fragment })}\n\n`,
    );
    await sleep(30);
  }
  response.end("data: [DONE]\n\n");
}).listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = server.address() as AddressInfo;

const Delta = t.object({ partialJson: t.string() }, { naming: "snake" });
const BookTrip = t.object({
  cityName: t.string(),
  arrival: t.date(),
  sights: t.array(t.string()),
  nights: t.integer({ min: 1, max: 30 }),
}, { naming: "snake" });

const reply = await fetch(`http://127.0.0.1:${port}/`);
const call = new PartialJson({ type: BookTrip });
let shown;
for await (const { data } of readEvents(reply, { type: Delta })) {
  // A part that does not fit throws here, and leaving the loop stops the download.
  call.push(data.partialJson);
  if (call.snapshot() !== shown) {
    console.log(stringify(shown = call.snapshot()));
  }
}
server.close();

assert.deepEqual(call.end(), {
  cityName: "Lisboa",
  arrival: new Date("2026-04-03"),
  sights: ["Belém", "Alfama 🚋"],
  nights: 12,
});
