/** A made-up export for the examples and benchmarks: `{"currency": "EUR", "orders": […]}`. */

const ORDERS_PER_CHUNK = 500;
const STATES = ["open", "paid", "shipped", "refunded"];

/** Yields a feed of about `size` bytes, whose ids are distinct and past 2 ** 53. */
export function* orderFeed(size: number): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  // One chunk is spelled out once. Each copy then gets new ids, so that making
  // the feed costs little beside reading it.
  let text = "";
  const serials: number[] = [];
  for (let i = 0; i < ORDERS_PER_CHUNK; i++) {
    serials.push(text.length + ',{"id":918273645'.length);
    text +=
      `,{"id":9182736450000000${String(i).padStart(3, "0")},"customer":"c-${
        i * 7919 % 10_007
      }",` +
      `"state":"${STATES[i % 4]}","cents":${i * 3571 % 90_000 + 99},"gift":${
        i % 9 === 0
      },` +
      `"skus":["A-${i % 97}","B-${i % 89}"]}`;
  }
  const template = encoder.encode(text);

  yield encoder.encode('{"currency":"EUR","orders":[');
  for (let count = 0; count * template.length < size; count++) {
    const chunk = template.slice();
    const serial = encoder.encode(String(count).padStart(7, "0"));
    for (const at of serials) chunk.set(serial, at);
    yield count === 0 ? chunk.subarray(1) : chunk;
  }
  yield encoder.encode("]}");
}
