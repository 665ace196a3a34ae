/** Whether this is the engine of Bun and Safari, the only one whose errors have a `line`. */
export function isJavaScriptCore(): boolean {
  return "line" in new Error();
}

/** Whether JSON has a name with an escape, which `JSON.parse` misreads in some versions of V8 (nodejs/node#63785). */
export function hasEscapedName(text: string): boolean {
  return text.includes("\\") && /\\.[^"\\]*"\s*:/.test(text);
}
