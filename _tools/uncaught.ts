/**
 * Preloaded into tests on Deno. There `node:test` swallows what a file throws
 * between its tests, and reports those that came before as the whole file.
 */
function fail(error: unknown): void {
  Deno.test("the file throws nothing outside its tests", () => {
    throw error;
  });
}

addEventListener("error", (event) => fail(event.error));
addEventListener("unhandledrejection", (event) => fail(event.reason));
