import { register } from "../register.ts";
import { comparisons } from "../suites/bits.ts";

await register(comparisons);
