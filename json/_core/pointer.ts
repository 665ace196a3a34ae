// JSON Pointer (RFC 6901).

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
  return /^(?:0|[1-9]\d*)$/.test(key) ? Number(key) : undefined;
}
