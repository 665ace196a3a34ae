// Builds the npm package's JavaScript and declarations into dist/.
import { readFileSync } from "node:fs";
import { compile } from "./compile.mjs";

const { exports } = JSON.parse(readFileSync("deno.json", "utf8"));
compile(Object.values(exports), { outDir: "dist", declaration: true });
