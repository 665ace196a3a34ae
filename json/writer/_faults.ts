// What JSON cannot hold.

import type { Fault } from "../json_error.ts";

function unwritable(detail: string): Fault {
  return { code: "type", detail };
}

export function nonFinite(word: string): Fault {
  return unwritable(
    `JSON has no ${word}; pass nonFinite: "quoted" or "bare" to write it`,
  );
}

export function invalidDate(): Fault {
  return unwritable("the Date is invalid; replace it with a real date or null");
}

export function rawLineBreak(): Fault {
  return unwritable(
    "the raw JSON holds a line break, which would split the line; " +
      "pass JsonDocument.parse(json) instead, to have it minified",
  );
}
