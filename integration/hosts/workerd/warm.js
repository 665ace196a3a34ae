// From the compatibility date 2025-06-01 on, workerd compiles WebAssembly and
// JavaScript at module scope, though still not while it handles a request.
import { counts } from "./counting.js";
import { t, warmUp } from "@ferrule/core";

const Orders = t.array(t.object({ id: t.bigint(), note: t.string() }));
warmUp(Orders);

export default {
  async fetch(request) {
    // In a handler it must do nothing, and spoil nothing.
    const Late = t.object({ late: t.boolean() });
    warmUp(Late);
    const { late } = Late.deserialize('{"late": true}');
    const { length } = await Orders.deserializeStream(request);
    return Response.json({ late, length, ...counts });
  },
};
