import { type BytesLike, bytesOf, sameBytes } from "../../_internal/bytes.ts";
import type { Comparer } from "../comparer.ts";
import { mixBytes, seed } from "./_hash.ts";

/** Compares bytes by content, whichever type holds them. */
export const bytesComparer: Comparer<BytesLike> = {
  equals(a, b) {
    const ours = bytesOf("compare bytes", "a", a);
    const theirs = bytesOf("compare bytes", "b", b);
    return ours.length === theirs.length &&
      sameBytes(ours, 0, theirs, 0, ours.length);
  },
  hash: (key) => mixBytes(seed(), bytesOf("hash bytes", "key", key)),
};
