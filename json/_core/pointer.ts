// JSON Pointer (RFC 6901).

import { ZERO } from "./ascii.ts";

/** The pointer of `key` inside the value at `pointer`. */
export function appendPointer(pointer: string, key: string | number): string {
  if (typeof key === "string" && needsEscapes(key)) {
    key = key.replaceAll("~", "~0").replaceAll("/", "~1");
  }
  return `${pointer}/${key}`;
}

/** A stream makes a pointer for each match, and on a short name this loop beats a pattern. */
function needsEscapes(key: string): boolean {
  for (let i = 0; i < key.length; i++) {
    if (key[i] === "~" || key[i] === "/") return true;
  }
  return false;
}

/** The keys of a pointer. A malformed one is a `TypeError` that names `argument`. */
export function parsePointer(pointer: string, argument = "pointer"): string[] {
  if (pointer === "") return [];
  if (
    typeof pointer !== "string" || pointer[0] !== "/" ||
    /~(?![01])/.test(pointer)
  ) {
    throw new TypeError(
      `Cannot follow JSON Pointer: "${argument}" is ${
        typeof pointer === "string" ? JSON.stringify(pointer) : typeof pointer
      } but must be "" or start with "/", as in "/rows/0", with "~" written "~0"`,
    );
  }
  const keys = pointer.slice(1).split("/");
  return pointer.includes("~")
    ? keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"))
    : keys;
}

/** The array index that a pointer's key spells, if it spells one. */
export function parseIndex(key: string): number | undefined {
  if (key === "" || key.length > 1 && key.charCodeAt(0) === ZERO) {
    return undefined;
  }
  let index = 0;
  for (let i = 0; i < key.length; i++) {
    const digit = key.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    index = 10 * index + digit;
  }
  return index;
}
