import { REPORT } from "../_protocol.ts";

/** Tells script one of the figures that `../_protocol.ts` lists. */
export function report(word: i32, value: usize): void {
  store<usize>(REPORT + 4 * word, value);
}
