import { register } from "../register.ts";
import { comparisons } from "../suites/memory.ts";

await register(comparisons);
