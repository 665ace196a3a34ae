/** Pages through an API whose replies are wrapped, and whose prices are quoted. */
import assert from "node:assert/strict";
import { JsonDocument, t } from "@ferrule/core/json";

const Product = t.object({
  productId: t.bigint(),
  // A decimal is exact text, so "19.90" is never rounded on its way to a ledger.
  price: t.decimal({ quotedNumbers: true }),
}, { naming: "snake" });
const Products = t.array(Product);

/** Stands in for `fetch`. */
function getPage(cursor: string): Promise<Response> {
  const pages: Record<string, string> = {
    start:
      '{"data": [{"product_id": 9007199254740993, "price": "19.90"}], "meta": {"next": "p2"}}',
    p2:
      '{"data": [{"product_id": 7, "price": "0.10", "colour": "red"}], "meta": {"next": null}}',
  };
  return Promise.resolve(new Response(pages[cursor]));
}

const products = [];
for (let cursor: string | undefined = "start"; cursor !== undefined;) {
  using page: JsonDocument = await JsonDocument.parseStream(
    await getPage(cursor),
  );
  products.push(...Products.deserialize(page.root, { at: "/data" }));
  cursor = page.root.at("/meta/next")?.tryGetString();
}

console.log(products);
assert.deepEqual(products, [
  { productId: 9007199254740993n, price: "19.90" },
  { productId: 7n, price: "0.10" },
]);
