// Prints the milliseconds that a new process takes to import one module. This is
// plain JavaScript, so that nothing has been loaded or compiled beforehand. It
// lies outside bench/, whose package.json would hide the package from its own name.
import process from "node:process";

const start = performance.now();
const module = await import(process.argv[2]);
const elapsed = performance.now() - start;
if (Object.keys(module).length === 0) throw new Error("Nothing was imported");
console.log(elapsed);
