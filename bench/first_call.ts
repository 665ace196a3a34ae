/**
 * Times a new process's first parse of its standard input, without the time to
 * import: `first_call.ts ferrule|built-in`. It prints a `FirstCall` as JSON.
 */
import process from "node:process";
import { buffer } from "node:stream/consumers";
import { deserialize } from "../json/entry_points/deserialize.ts";
import { digestOf } from "./digest.ts";

export interface FirstCall {
  milliseconds: number;
  digest: string;
}

const bytes = new Uint8Array(await buffer(process.stdin));
const isFerrule = process.argv[2] === "ferrule";
const start = performance.now();
const value = isFerrule
  ? deserialize(bytes)
  : JSON.parse(new TextDecoder().decode(bytes));
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ milliseconds, digest: digestOf(value) }));
