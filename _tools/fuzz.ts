/**
 * A seeded mutation fuzzer: `fuzz.ts [SECONDS] [SEED]`. Each case depends on its
 * seed alone, so `fuzz.ts 0 SEED` repeats a failure.
 */
import process from "node:process";
import { makeCase } from "./fuzz/cases.ts";
import { checkArriving } from "./fuzz/check_arriving.ts";
import { checkContracts } from "./fuzz/check_contracts.ts";
import { checkNode } from "./fuzz/check_node.ts";
import { checkQuery } from "./fuzz/check_query.ts";
import { checkReading } from "./fuzz/check_reading.ts";

const [seconds = 5, first = 1] = process.argv.slice(2).map(Number);
const deadline = performance.now() + 1000 * seconds;

let seed = first;
let accepted = 0;
do {
  const input = makeCase(seed);
  try {
    if (await checkReading(input)) accepted++;
    await checkArriving(input);
    checkNode(input);
    await checkContracts(input);
    await checkQuery(input);
  } catch (error) {
    const tail = new TextDecoder().decode(input.bytes.subarray(-400));
    console.error(
      `Seed ${seed} fails with`,
      input.options,
      `on input that ends ${JSON.stringify(tail)}`,
    );
    throw error;
  }
  seed++;
} while (performance.now() < deadline);

console.log(
  `fuzz: seeds ${first} to ${
    seed - 1
  } agree; ${accepted} were valid JSON under their options`,
);
