// Reads the server's feed in several ways, and posts back what it found.

let usedKernel = false;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    usedKernel = true;
  }
};

function mayEval() {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

function summary(rows) {
  const { id, name } = rows.at(-1);
  return { count: rows.length, last: { id: `${id}`, name } };
}

/** Renders a model's tool call while it grows, and returns each text that the page showed. */
async function renderToolCall() {
  const { PartialJson, readEvents, t } = await import("../../dist/mod.js");
  const call = new PartialJson({
    type: t.object({ city: t.string(), sights: t.array(t.string()) }),
  });
  const heading = document.body.appendChild(document.createElement("h1"));
  const list = document.body.appendChild(document.createElement("ul"));
  const frames = [];
  for await (const { data } of readEvents(await fetch("/reply"))) {
    call.push(data.delta);
    const { city = "", sights = [] } = call.snapshot();
    heading.textContent = city;
    list.replaceChildren(
      ...sights.map((textContent) =>
        Object.assign(document.createElement("li"), { textContent })
      ),
    );
    frames.push(document.body.innerText.split(/\n+/).join("|"));
  }
  call.end();
  return frames;
}

async function readFeed() {
  const {
    BinaryData,
    deserialize,
    JsonDocument,
    readItems,
    serializeToStream,
    t,
  } = await import("../../dist/mod.js");
  const readRows = async (options) =>
    Array.fromAsync(
      readItems(await fetch("/feed"), { at: "/rows", ...options }),
    );

  const rows = await readRows();
  const body = await BinaryData.fromResponse(await fetch("/feed"));
  const rewritten = await BinaryData.fromStream(serializeToStream({ rows }));
  const document = await JsonDocument.parseStream(await fetch("/feed"));
  const { code, offset } = await Promise.try(deserialize, "[1, 2").catch((
    error,
  ) => error);
  return {
    streamed: summary(rows),
    typed: summary(
      await readRows({ type: t.object({ id: t.bigint(), name: t.string() }) }),
    ),
    indexed: summary(document.root.get("rows").toValue()),
    rewritten: rewritten.equals(body),
    fault: { code, offset },
    toolCall: await renderToolCall(),
    usedKernel,
    mayEval: mayEval(),
  };
}

const report = await readFeed().catch((error) => ({ error: error.stack }));
await fetch("/report", { method: "POST", body: JSON.stringify(report) });
