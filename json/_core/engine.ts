/** Whether this is the engine of Bun and Safari, the only one whose errors have a `line`. */
export function isJavaScriptCore(): boolean {
  return "line" in new Error();
}
