/**
 * Preloaded into tests on Deno. There `node:test` swallows what a file throws
 * between its tests, and reports those that came before as the whole file.
 */
function fail(error: unknown): never {
  console.error("Uncaught outside any test:", error);
  Deno.exit(1);
}

addEventListener("error", (event) => fail(event.error));
addEventListener("unhandledrejection", (event) => fail(event.reason));
