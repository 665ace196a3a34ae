import { checkBytes } from "../../_internal/bytes.ts";
import type { Comparer } from "../comparer.ts";
import { mixBytes, seed } from "./_hash.ts";

/** Compares `Uint8Array`s by content. */
export const bytesComparer: Comparer<Uint8Array> = {
  equals(a, b) {
    checkBytes("compare bytes", "a", a);
    checkBytes("compare bytes", "b", b);
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
    return true;
  },
  hash(key) {
    checkBytes("hash bytes", "key", key);
    return mixBytes(seed(), key);
  },
};
