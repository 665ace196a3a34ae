import { type Contract, t } from "../../json/mod.ts";
import type { SmallRecord } from "../data.ts";

/** The contract of the 100-byte records. */
export const Item: Contract<SmallRecord> = t.object({
  id: t.int32(),
  name: t.string(),
  price: t.number(),
  active: t.boolean(),
  tags: t.array(t.string()),
  stock: t.int32(),
});
